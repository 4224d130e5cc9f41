import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { loadScenario } from "../../scenario/load.ts";
import { upgrade } from "../../scenario/upgrade/upgrade.ts";
import { scratchFile, scratchFolder, sumkeep } from "../support/cli.ts";

function upgraded(name, text, out = name, overrides = {}) {
  const file = scratchFile(name, text);
  return upgrade(file, join(dirname(file), "new", out), overrides);
}

const AGENTS = "agents: [{ id: 007, cost: { type: quadratic, a: 1.50 } }]";
const JSON_AGENTS = '"agents": [{ "id": "a", "cost": { "type": "quadratic", "a": 1.50 } }]';

test.each([
  ["a.yaml", `# site\ntotal: 1.10 # A\n\n${AGENTS}\n`, `# site\nversion: 2\ntotal: 1.10 # A\n\n${AGENTS}\n`],
  [
    "a.yaml",
    `total: 1\nversion: "1" # old\nkeeper: 007 # it\n${AGENTS}`,
    `total: 1\nversion: 2 # old\n${AGENTS}`,
  ],
  ["a.yaml", `---\n  keeper: 007\n  total: 1\n  ${AGENTS}`, `---\n  version: 2\n  total: 1\n  ${AGENTS}`],
  ["a.yaml", `{ total: 1, ${AGENTS}, keeper: 007 }`, `{ version: 2, total: 1, ${AGENTS} }`],
  ["a.json", `{"keeper": "a", "total": 1, ${JSON_AGENTS}}`, `{"version": 2, "total": 1, ${JSON_AGENTS}}`],
  [
    "a.json",
    `{\r\n\t"total": 1e1, // A\r\n\t${JSON_AGENTS},\r\n\t"keeper": "a"\r\n}`,
    `{\r\n\t"version": 2,\r\n\t"total": 1e1, // A\r\n\t${JSON_AGENTS}\r\n}`,
  ],
])("%s is edited in place: %j", async (name, before, after) => {
  expect(await upgraded(name, before)).toMatchObject({ text: after, from: 1, warnings: [] });
});

test("an editor still finds the schema from the new folder", async () => {
  const comment = "# yaml-language-server: $schema=";
  const { text } = await upgraded("a.yaml", `${comment}s.json\n$schema: s.json\ntotal: 1\n${AGENTS}`);
  expect(text).toBe(`${comment}../s.json\nversion: 2\n$schema: "../s.json"\ntotal: 1\n${AGENTS}`);
});

test("a flag's total goes into the file", async () => {
  const { text } = await upgraded("a.yaml", `total: 1 # A\n${AGENTS}`, "b.yaml", { total: "2.50" });
  expect(text).toBe(`version: 2\ntotal: 2.50 # A\n${AGENTS}`);
});

test("where an edit would change the meaning, the file is written anew, with a warning", async () => {
  const text =
    "# site\ntotal: 1\nkeeper: &first a\nagents: [{ id: *first, cost: { type: quadratic, a: 1.50 } }]";
  expect(await upgraded("a.yaml", text)).toMatchObject({
    text: "version: 2\ntotal: 1\nagents:\n  - { id: a, cost: { type: quadratic, a: 1.50 } }\n",
    warnings: [expect.stringContaining("without the comments")],
  });
});

test.each(["b.yaml", "b.json"])("a table's awkward ids stay text in %s", async (out) => {
  const ids = ["007", "1e3", "true", "null", "a: b", "#1", "Süd", "x, y", '"q"', "~"];
  const rows = ids.map((id) => `"${id.replaceAll('"', '""')}",1,0.1000000000000000055`);
  const { text } = await upgraded("a.csv", `id,a,max\n${rows.join("\n")}`, out, { total: "1" });
  const { agents } = (await loadScenario(scratchFile(out, text))).scenario;
  expect(agents.map(({ id, max }) => [id, max])).toEqual(ids.map((id) => [id, "0.1000000000000000055"]));
});

test.each([
  ["test/release/fixtures/examples/chargers.csv", { total: "50" }],
  ["test/fixtures/chargers.xlsx", { total: "50" }],
  ["test/release/fixtures/examples/chargers.yaml", {}],
  ["test/release/fixtures/examples/outage.yaml", {}],
  ["test/release/fixtures/examples/cpu.json", { epsilon: 0.5 }],
  ["examples/paper/quartic.yaml", { bits: 12 }],
])("%s means the same in either syntax", async (file, overrides) => {
  const { keeper: _, ...before } = (await loadScenario(file, overrides)).scenario;
  for (const out of ["new.yaml", "new.json"]) {
    const { text } = await upgrade(file, out, overrides);
    expect((await loadScenario(scratchFile(out, text))).scenario).toEqual({ ...before, version: 2 });
  }
});

test.each(["site.yaml", "site.json"])("a custom cost is found from the folder of %s", (name) => {
  const folder = scratchFolder();
  const [file, out] = [join(folder, "old.yaml"), join(folder, "deep", "er", name)];
  mkdirSync(dirname(out), { recursive: true });
  writeFileSync(join(folder, "heat.ts"), "export const gradient = (x: number) => 2 * x;");
  const agent = (id) => `  - { id: ${id}, cost: { type: custom, file: heat.ts }, min: 0, max: 9 }\n`;
  writeFileSync(file, `total: 8\nkeeper: b\nagents:\n${agent("a")}${agent("b")}`);
  const { status, stdout } = sumkeep(["upgrade", file, "--out", out]);
  expect(status).toBe(0);
  for (const told of ["../../heat.ts", 'keeper ("b") is left out', "new topics and records", "flashed anew"])
    expect(stdout).toContain(told);
  expect(sumkeep(["plan", out])).toMatchObject({ status: 0, stderr: "" });
});

test("a version 2 file changes in nothing", () => {
  const text = `version: 2\ntotal: 1\n${AGENTS}\n`;
  const out = join(scratchFolder(), "b.yaml");
  const { stdout } = sumkeep(["upgrade", scratchFile("a.yaml", text), "--out", out, "--json"]);
  expect(JSON.parse(stdout)).toEqual({ file: out, from: 2, version: 2, changes: [], warnings: [] });
  expect(readFileSync(out, "utf8")).toBe(text);
});

test.each([
  [`total: 1\n${AGENTS}`, "a.yaml", "is named twice"],
  [`total: 1\n${AGENTS}`, "b.csv", "End its name in .yaml or .json"],
  [AGENTS, "b.yaml", "gives no total"],
  ["total: 1\nagents: 3", "b.yaml", "agents must be a list"],
])("%j to %s is refused, and nothing is written", (text, name, cause) => {
  const file = scratchFile("a.yaml", text);
  const out = join(dirname(file), name);
  const { status, stderr } = sumkeep(["upgrade", file, "--out", out]);
  expect([status, stderr]).toEqual([2, expect.stringContaining(cause)]);
  expect([readFileSync(file, "utf8"), existsSync(out)]).toEqual([text, out === file]);
});
