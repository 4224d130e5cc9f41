import { truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { loadScenario } from "../../scenario/load.ts";
import { load, quadratic, refusal, scratchFolder } from "./support.ts";

const JSON_TEXT = `{
  "total": 0.1000000000000000055,
  "agents": [
    { "id": "007", "cost": { "type": "quadratic", "a": 1.5 }, "max": 1e3 },
    { "id": 1.50, "cost": { "type": "quadratic", "a": 1.5 },
      "min": -0.250 }
  ],
  "network": { "links": [
    ["007", 1.50, 2]
  ] }
}`;
const YAML_TEXT = `# Two agents
total: 0.1000000000000000055
agents:
  - { id: 007, cost: &usual { type: quadratic, a: 1.5 }, max: 1e3 }
  - id: 1.50
    min: -0.250
    cost: *usual
network:
  links:
    - [007, 1.50, 2]
`;
const SCENARIO = {
  total: "0.1000000000000000055",
  agents: [
    { id: "007", cost: quadratic(1.5), max: "1000" },
    { id: "1.50", cost: quadratic(1.5), min: "-0.25" },
  ],
  network: { links: [["007", "1.50", 2]] },
};

describe("keeps exact amounts and the spelling of ids", () => {
  test.each([
    ["JSON", "s.json", JSON_TEXT],
    ["JSON with a BOM", "s.json", `\uFEFF${JSON_TEXT}`],
    ["JSON in UTF-16", "s.json", Buffer.from(`\uFEFF${JSON_TEXT}`, "utf16le")],
    ["JSON with comments", "s.jsonc", `// fleet\n${JSON_TEXT.replace("[", "/* [ */ [")}`],
    ["JSON with trailing commas", "s.json", JSON_TEXT.replace("2]", "2,],").replace("1e3", "1e3,")],
    ["JSON with numbers as strings", "s.json", JSON_TEXT.replace(/(?<= )-?\d[\d.e]*/g, '"$&"')],
    ["JSON with $schema", "s.json", JSON_TEXT.replace("{", '{ "$schema": "scenario.schema.json",')],
    ["JSON without an extension", "fleet", JSON_TEXT],
    ["YAML", "s.yaml", YAML_TEXT],
    ["YAML with CR line ends", "s.yml", YAML_TEXT.replaceAll("\n", "\r")],
    ["YAML with a merge key", "s.yaml", YAML_TEXT.replace("*usual", "{ <<: [*usual, { a: 9 }] }")],
    ["YAML without an extension", "fleet", YAML_TEXT],
  ])("%s", async (_form, name, content) => {
    const { scenario, warnings } = await load(name, content);
    expect(scenario).toEqual(SCENARIO);
    expect(warnings).toEqual([]);
  });
});

test.each([
  [[], "", ""],
  [["total"], ", line 2", ", line 2"],
  [["agents", 1, "min"], ", line 6", ", line 6"],
  [["agents", 1, "max"], ", line 5", ", line 5"],
  [["agents", 1, "cost", "a"], ", line 5", ", line 7"],
  [["network", "links", 0], ", line 9", ", line 10"],
  [["channel", "bits"], "", ""],
])("locates %j", async (path, inJson, inYaml) => {
  expect((await load("s.json", JSON_TEXT)).locate(path)).toBe(`s.json${inJson}`);
  expect((await load("s.yaml", YAML_TEXT)).locate(path)).toBe(`s.yaml${inYaml}`);
});

test("names the agent in JSON that is all one line", async () => {
  const { locate } = await load("s.json", JSON_TEXT.replaceAll("\n", ""));
  expect(locate(["agents", 1, "min"])).toBe("s.json, line 1, agents[1]");
});

test("lets a thousand agents share one YAML anchor", async () => {
  const more = Array.from({ length: 1000 }, (_, id) => `  - { id: n${id}, cost: *usual }\n`).join("");
  const { scenario } = await load("s.yaml", YAML_TEXT.replace("network", `${more}network`));
  expect(scenario.agents[1001]).toEqual({ id: "n999", cost: quadratic(1.5) });
});

const aliasNest = Array.from({ length: 40 }, (_, n) => `x${n + 1}: &x${n + 1} [*x${n}, *x${n}]`).join("\n");

test.each(
  [
    ["s.json", JSON_TEXT.replace('"max"', '"max": 5, "max"'), 'line 4: the field "max" is given twice'],
    ["s.yaml", `${YAML_TEXT}total: 5`, 'line 11: the field "total" is given twice'],
    [
      "s.json",
      JSON_TEXT.replace('"min"', '"mni"'),
      's.json, line 6: unknown field "mni". Did you mean "min"?',
    ],
    [
      "s.yaml",
      YAML_TEXT.replace("total", "totl"),
      's.yaml, line 2: unknown field "totl". Did you mean "total"?',
    ],
    ["s.json", JSON_TEXT.replace('"min"', '"__proto__"'), 'unknown field "__proto__"'],
    ["s.json", JSON_TEXT.replace("55,", "55"), "line 3, column 3: not valid JSON at"],
    ["s.json", JSON_TEXT.slice(0, -1), "a closing } is missing"],
    ["s.json", JSON_TEXT.replace("1e3", "NaN"), 'not valid JSON at "NaN"'],
    ["s.json", JSON_TEXT.replace("1e3", "null"), "line 4: max must be a number such as 12.5, but is empty."],
    ["s.json", JSON_TEXT.replace("1e3", "1e999999999"), "max must have at most 40 digits on each side"],
    ["s.json", JSON_TEXT.replace("1e3", "1e-999999999"), "max must have at most 40 digits on each side"],
    ["s.json", "[]", "s.json: the scenario must be an object"],
    ["s.json", "[".repeat(100_000), "more levels of nesting than the limit of 32"],
    [
      "s.yaml",
      `a: ${"[".repeat(20_000)}${"]".repeat(20_000)}`,
      "more levels of nesting than the limit of 32",
    ],
    [
      "s.yaml",
      YAML_TEXT.replace("-0.250", "0x10"),
      'line 6: min must be a number such as 12.5, but is "0x10"',
    ],
    ["s.yaml", YAML_TEXT.replace("-0.250", "1,5"), 'but is "1,5"'],
    ["s.yaml", YAML_TEXT.replace("1e3", "1,5"), 'unknown field "5"'],
    ["s.yaml", YAML_TEXT.replace("    min", "\tmin"), "not valid YAML"],
    ["s.yaml", `${YAML_TEXT}---\ntotal: 5`, "line 11: not valid YAML: a second document"],
    ["s.yaml", YAML_TEXT.replace("total: ", "total:\u00A0"), "line 2: not valid YAML: a no-break space"],
    ["s.yaml", "total: &loop [*loop]", 'no anchor named "loop"'],
    ["s.yaml", `total: 1\nx0: &x0 1\n${aliasNest}`, 'unknown field "x0"'],
    ["s.yaml", "#".repeat(5 << 20), "larger than the limit of 4 MiB"],
  ].map(([name, content, cause]) => ({ name, content, cause })),
)("refuses $name: $cause", async ({ name, content, cause }) => {
  expect(await refusal(load(name, content))).toContain(cause);
});

test("refuses a missing file, a folder and a file past the limit", async () => {
  const folder = scratchFolder();
  const path = join(folder, "s.json");
  expect(await refusal(loadScenario(path))).toBe(`${path} cannot be read: there is no such file.`);
  expect(await refusal(loadScenario(folder))).toContain("it is a folder");
  writeFileSync(path, "");
  truncateSync(path, 257 << 20);
  expect(await refusal(loadScenario(path))).toContain("larger than the limit of 256 MiB");
});
