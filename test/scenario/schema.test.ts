import { describe, expect, test } from "vitest";
import { parseScenario } from "../../scenario/load.ts";
import { anyScenarioSchema } from "../../scenario/schema/resources.ts";
import { scenarioSchema, toJsonSchema } from "../../scenario/schema/schema.ts";
import { quadratic } from "./support.ts";

const agent = (fields = {}) => ({ id: "x", cost: { type: "quadratic", a: 1 }, ...fields });
const fleet = (fields = {}) => ({ total: 10, agents: [agent()], ...fields });
const withAgent = (fields) => fleet({ agents: [agent(fields)] });

test("the JSON Schema is current (vitest -u writes it anew)", async () => {
  const text = `${JSON.stringify(toJsonSchema(anyScenarioSchema), null, 2)}\n`;
  await expect(text).toMatchFileSnapshot("../../schema/scenario.schema.json");
});

test("the JSON Schema requires what the reader requires", () => {
  const { required, properties } = toJsonSchema(scenarioSchema);
  expect(required).toEqual(["total", "agents"]);
  expect(properties.agents.items.required).toEqual(["id"]);
  expect(properties.agents.items.properties.cost.oneOf[0].required).toEqual(["type", "a"]);
});

test("takes every field, and leaves the object as it was", () => {
  const settings = {
    version: 1,
    name: "garage",
    unit: "A",
    epsilon: 0.1,
    resolution: "0.001",
    seed: 7,
    network: { topology: "ring" },
    protocol: {
      law: "link",
      map: { type: "uniform", q: 0.125 },
      step: 0.16,
      momentum: 0,
      limits: { type: "hard" },
    },
    channel: { bits: 12, loss: 0.1, duplicate: 1, delayMs: [1, 50] },
    faults: { powerCuts: 5, blackouts: 0, partitions: 2, wipes: 1 },
    timing: { retryMs: 1, timeoutMs: 2, heartbeatMs: 3, storeMs: 4 },
  };
  const value = fleet(settings);
  expect(parseScenario(value).scenario).toEqual({
    ...settings,
    total: "10",
    agents: [{ id: "x", cost: quadratic(1) }],
  });
  expect(value).toEqual(fleet(settings));
});

test.each([
  [1e-7, "0.0000001"],
  [1e21, "1000000000000000000000"],
  ["-0.0", "0"],
  [" +.50 ", "0.5"],
  ["9007199254740993", "9007199254740993"],
])("the amount %j is %s", (total, exact) => {
  expect(parseScenario(fleet({ total })).scenario.total).toBe(exact);
});

test.each(
  [
    [
      fleet({ version: 3, novelty: 1 }),
      "scenario.version: this scenario is version 3, and this Sumkeep reads up to version 2.",
    ],
    [fleet({ agents: [] }), "agents must have at least 1 item."],
    [fleet({ agents: [agent(), agent()] }), 'duplicate id "x", first used at scenario.agents[0].id.'],
    [fleet({ agents: Array(1_000_001).fill(agent()) }), "more agents than the limit of 1,000,000."],
    [fleet({ network: { links: Array(4_000_001) } }), "more links than the limit of 4,000,000."],
    [fleet({ total: undefined }), "scenario gives no total."],
    [fleet({ total: Number.NaN }), "total must be a number such as 12.5, but is NaN."],
    [fleet({ resolution: 0.5 }), "resolution must be a power of ten such as 0.001, but is 0.5."],
    [
      fleet({ epsilon: "" }),
      "epsilon must be above 0: a number such as 0.05, or a part of the total such as 1%, but is empty.",
    ],
    [fleet({ epsilon: "0%" }), 'such as 1%, but is "0%".'],
    [fleet({ epsilon: "1%", total: 0 }), "scenario.epsilon: 1% of the total (0) is 0."],
    [fleet({ channel: { loss: 10 } }), "channel.loss must be below 1, but is 10."],
    [fleet({ channel: { bits: 2.5 } }), "channel.bits must be a whole number, but is 2.5."],
    [fleet({ channel: { delay: [1, 2] } }), 'unknown field "delay". Did you mean "delayMs"?'],
    [fleet({ channel: { delayMs: [5, 1] } }), "channel.delayMs must give the least delay first."],
    [fleet({ network: { topology: "rnig" } }), 'but is "rnig". Did you mean "ring"?'],
    [fleet({ network: { links: [["x"]] } }), "network.links[0]"],
    [fleet({ network: { links: [["x", "y", 0]] } }), "network.links[0][2] must be above 0, but is 0."],
    [withAgent({ colour: "red" }), 'unknown field "colour". The fields here are id, cost, min, max'],
    [withAgent({ id: undefined }), "id is missing. It must be text."],
    [withAgent({ id: "a\x1b[0m" }), 'without control characters, but is "a\\u{1b}[0m".'],
    [withAgent({ cost: { type: "quadratc", a: 1 } }), 'but is "quadratc". Did you mean "quadratic"?'],
    [withAgent({ cost: { a: 1 } }), "cost.type is missing. It must be quadratic"],
    [withAgent({ cost: { type: "cpu", capacity: 2 } }), "cost.workload is missing."],
  ].map(([value, cause]) => ({ parse: () => parseScenario(value), cause })),
)("refuses: $cause", ({ parse, cause }) => {
  expect(parse).toThrow(cause);
});

describe("overrides", () => {
  const tuned = fleet({ epsilon: 0.1, protocol: { map: { type: "uniform", q: 0.5 } }, channel: { bits: 8 } });

  test.each([
    [{ epsilon: 2 }, [2, undefined, 8]],
    [{ q: 2 }, [undefined, 2, 8]],
    [{ bits: 2 }, [0.1, 0.5, 2]],
    [{ epsilon: 2, q: 3 }, [2, 3, 8]],
  ])("%j leaves ε, q and bits at %j", (overrides, expected) => {
    const { epsilon, protocol, channel } = parseScenario(tuned, overrides).scenario;
    expect([epsilon, protocol.map.q, channel.bits]).toEqual(expected);
  });

  test.each([
    [{ epsilon: "7%" }, {}, 0.7],
    [{ epsilon: "0.5 %", total: -40 }, {}, 0.2],
    [{ epsilon: "1%" }, { total: "563" }, 5.63],
    [{ epsilon: 3 }, { epsilon: "1e-1%" }, 0.01],
  ])("a percentage is of the total in force: %j with %j", (fields, overrides, expected) => {
    expect(parseScenario(fleet(fields), overrides).scenario.epsilon).toBe(expected);
  });

  test("fill in what the file lacks, and are located at their flag", () => {
    const { scenario, locate } = parseScenario(fleet(), { q: 0.25, bits: 6, seed: 0 });
    expect(scenario).toMatchObject({
      protocol: { map: { type: "uniform", q: 0.25 } },
      channel: { bits: 6 },
      seed: 0,
    });
    expect([locate(["protocol", "map", "q"]), locate(["total"])]).toEqual(["--q", "scenario.total"]);
  });

  test("are checked like the file's values", () => {
    expect(() => parseScenario(fleet(), { total: "lots" })).toThrow("--total: total must be a number");
    expect(() => parseScenario(fleet(), { q: -1 })).toThrow("--q: protocol.map.q must be above 0");
  });

  test("drop the starts only when the total changes", () => {
    const same = parseScenario(withAgent({ start: 10 }), { total: "1.0e1" });
    expect([same.scenario.agents[0].start, same.warnings]).toEqual(["10", []]);
    const changed = parseScenario(withAgent({ start: 10 }), { total: "11" });
    expect(changed.scenario).toEqual({ total: "11", agents: [{ id: "x", cost: quadratic(1) }] });
    expect(changed.warnings).toEqual([expect.stringContaining("the starts are left out")]);
  });
});
