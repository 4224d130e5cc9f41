import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { load as libraryLoad } from "../../library/index.ts";
import { parseScenario } from "../../scenario/load.ts";
import { scratchFile, sumkeep } from "../support/cli.ts";
import { load } from "./support.ts";

const fleet = (fields = {}) => ({
  total: 10,
  agents: [{ id: "x", cost: { type: "quadratic", a: 1 } }],
  ...fields,
});

test.each([
  [undefined, undefined, undefined],
  [undefined, 2, 2],
  [2, undefined, 2],
  ["2", 2, 2],
  [1, 1, 1],
])("a file of version %s, asked for as %s, is version %s", (named, asked, version) => {
  expect(parseScenario(fleet({ version: named }), { version: asked }).scenario.version).toBe(version);
});

test("a table takes the version that is asked for", async () => {
  expect((await load("a.csv", "id,a\nx,1\n", { total: "1", version: 2 })).scenario.version).toBe(2);
});

test.each([
  [{ version: 1 }, 2, /is version 1, but --scenario-version is 2\. .*sumkeep upgrade/],
  [{ version: 2 }, 1, /scenario.version: this scenario is version 2, but --scenario-version is 1/],
  [
    { version: 2, keeper: "x" },
    undefined,
    /scenario.keeper: keeper \("x"\) belongs to version 1.*leave it out/,
  ],
  [{ keeper: "x" }, 2, /belongs to version 1/],
  [{ version: 0 }, undefined, /version must be 1 or 2, but is 0/],
])("%j, asked for as %s, is refused", (fields, version, message) => {
  expect(() => parseScenario(fleet(fields), { version })).toThrow(message);
});

test("the library names its option", async () => {
  await expect(libraryLoad(fleet({ version: 1 }), { version: 2 })).rejects.toThrow(
    "but options.version is 2",
  );
  await expect(libraryLoad(fleet(), { version: 3 })).rejects.toThrow(/^options.version: /);
});

test.each([
  ["run"],
  ["sweep"],
  ["tune"],
  ["build", "--out", "never", "--broker", "mqtt://127.0.0.1:1"],
  ["set", "--total", "5", "--broker", "mqtt://127.0.0.1:1"],
  ["up"],
])("%s hands the flag to the reader", (...command) => {
  const file = scratchFile("one.json", fleet({ version: 1 }));
  const { status, stderr } = sumkeep([...command, file, "--scenario-version", "2"]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("but --scenario-version is 2")]);
});

test("several resources stay version 1", () => {
  const example = "examples/vector/servers.yaml";
  const named = scratchFile(
    "two.yaml",
    `version: 2\n${readFileSync(example, "utf8").replace(/^version.*/m, "")}`,
  );
  for (const args of [
    ["plan", named],
    ["plan", example, "--scenario-version", "2"],
    ["upgrade", example, "--out", named],
  ]) {
    const { status, stderr } = sumkeep(args);
    expect([status, stderr]).toEqual([2, expect.stringContaining("several resources has only version 1")]);
  }
});
