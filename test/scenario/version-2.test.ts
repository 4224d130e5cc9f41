import { describe, expect, test } from "vitest";
import { parseScenario } from "../../scenario/load.ts";
import { keysOf } from "../../scenario/reading-path.ts";
import { load, quadratic, refusal } from "./support.ts";

const fleet = (fields = {}, second = {}) => ({
  version: 2,
  name: "garage",
  total: 32,
  agents: [
    { id: "left", max: 16 },
    { id: "right", max: 16, ...second },
  ],
  ...fields,
});
const withAgent = (fields) => fleet({}, fields);
const withMeter = (fields) => fleet({ meter: { topic: "mains", ...fields } });
const costly = (fields = {}) => ({ id: "x", cost: quadratic(1), ...fields });

const OF_AGENTS = {
  priority: -1,
  weight: 2.5,
  followMs: 5000,
  restMs: 0,
  output: { topic: "right/claim/set", payload: '{"max_current":{setpoint}}' },
  demand: { topic: "right/status", path: "vehicle", flag: true },
};
const OF_FLEETS = {
  rotateMs: 0,
  meter: {
    topic: "tele/mains/SENSOR",
    path: "ENERGY.Current[0]",
    scale: "-1",
    offset: "63",
    add: [{ topic: "right/status", path: "amp", scale: "0.001" }],
    timeoutMs: 1,
    fallback: "32",
    reactMs: 500,
  },
};

test("takes every field", () => {
  const fields = { ...OF_FLEETS, timing: { wearMs: 100 } };
  const { scenario } = parseScenario(fleet(fields, OF_AGENTS));
  expect(scenario).toMatchObject({ ...fields, agents: [{ id: "left" }, OF_AGENTS] });
});

describe("without costs", () => {
  test("a min is 0 unless given, and equal gradients mean shares by weight", () => {
    const { agents, withoutCosts } = parseScenario(withAgent({ weight: 4, min: 1 })).scenario;
    expect([withoutCosts, ...agents.map(({ min }) => min)]).toEqual([true, "0", "1"]);
    const gradientAt = ({ cost }, x) => 2 * cost.a * x + cost.b;
    expect(gradientAt(agents[1], 12)).toBe(gradientAt(agents[0], 3));
  });

  test("a scenario that was read can be read again", () => {
    const { scenario } = parseScenario(fleet(OF_FLEETS, OF_AGENTS));
    expect(parseScenario(JSON.parse(JSON.stringify(scenario))).scenario).toEqual(scenario);
  });

  test("nothing is filled in where there are costs", () => {
    const { scenario } = parseScenario(fleet({ agents: [costly()] }));
    expect([scenario.withoutCosts, scenario.agents]).toEqual([undefined, [costly()]]);
  });
});

describe("version 1 refuses, and points to upgrade:", () => {
  const old = (fields, agent) => ({ total: 32, agents: [costly(agent)], ...fields });
  test.each([
    ...Object.entries(OF_AGENTS).map(([name, value]) => [`agents[0].${name}`, old({}, { [name]: value })]),
    ...Object.entries(OF_FLEETS).map(([name, value]) => [name, old({ version: 1, [name]: value })]),
    ["timing.wearMs", old({ timing: { wearMs: 100 } })],
    ["agents[0].cost", old({}, { cost: undefined })],
  ])("%s", (place, value) => {
    expect(() => parseScenario(value)).toThrow(`scenario.${place}: `);
    expect(() => parseScenario(value)).toThrow(/needs version 2.*sumkeep upgrade/);
  });
});

test.each(
  [
    [withAgent({ cost: quadratic(1) }), 'agents[0].cost: cost is missing for "left", and "right" has one.'],
    [fleet({ agents: [costly({ weight: 2 })] }), "agents[0].weight: weight (2) does not go with costs"],
    [
      fleet({ events: [{ atMs: 1, agent: "left", cost: quadratic(1) }] }),
      "events[0].cost: this event gives a cost",
    ],
    [withAgent({ weight: 0 }), "agents[1].weight: weight must be above 0, but is 0."],
    [withAgent({ weight: 1e-320 }), "weight must be at least 0.000001"],
    [withAgent({ priority: 1.5 }), "priority must be a whole number, but is 1.5."],
    [withAgent({ followMs: -1 }), "followMs must be at least 0, but is -1."],
    [withAgent({ restMs: "60s" }), 'restMs must be a number such as 12.5, but is "60s".'],
    [fleet({ rotateMs: 2 ** 31 }), "rotateMs must be at most 2147483647"],
    [withMeter({ timeoutMs: 0 }), "meter.timeoutMs must be at least 1, but is 0."],
    [withMeter({ scale: "0.0" }), "meter.scale must be above or below 0"],
    [withMeter({ fallback: 33 }), "meter.fallback must be from 0 to the total (32), but is 33."],
    [withMeter({ fallback: -1 }), "meter.fallback must be from 0 to the total (32), but is -1."],
    [{ ...withMeter({}), total: 0 }, "It must be above 0, but is 0."],
    [withMeter({ path: "a..b" }), "meter.path must name a field"],
    [withMeter({ path: "$.a" }), "meter.path must begin with the payload's own first field"],
    [
      withMeter({ path: "a[0]", add: [{ topic: "mains", path: "a.0" }] }),
      "meter.add[0] has the topic and path",
    ],
    [withMeter({ topic: "" }), "meter.topic must name a topic"],
    [withMeter({ topic: "mains " }), "meter.topic must have no space at either end"],
    [withMeter({ topic: "tele/+/SENSOR" }), "without the wildcards + and #"],
    [withMeter({ topic: "a\0b" }), "without control characters"],
    [withMeter({ topic: "$share/boards/mains" }), "must not be a shared subscription"],
    [withMeter({ topic: "sumkeep/garage/total" }), "lies under sumkeep/garage/, which is the fleet's own."],
    [
      withMeter({ add: [{ topic: "sumkeep/garage/x" }] }),
      'meter.add[0].topic ("sumkeep/garage/x") lies under',
    ],
    [withAgent({ demand: { topic: "sumkeep/garage/x" } }), "agents[1].demand.topic: demand.topic"],
    [withAgent({ output: { topic: "right/#" } }), "output.topic must be one topic"],
    [withAgent({ output: { topic: "$SYS/x" } }), "only the broker publishes"],
    [
      withAgent({ output: { topic: "a", off: { topic: "sumkeep/garage/x", payload: "" } } }),
      "output.off.topic",
    ],
    [withAgent({ output: { topic: "a", off: { payload: 0 } } }), "output.off.payload must be text"],
    [withAgent({ output: { topic: "a", on: { payload: "1" } } }), "output.on needs an output.off"],
    [
      withAgent({ max: 9, minOn: 6, output: { topic: "a", payload: "ON", off: { payload: "OFF" } } }),
      "a minOn equal to its max",
    ],
    [withAgent({ demand: { topic: "a", map: { 1: "yes" } } }), "must be true, false or a number"],
    [withAgent({ demand: { topic: "a", map: {}, flag: true } }), "both a map and a flag"],
    [withAgent({ max: 0, demand: { topic: "a" } }), "a demand never raises it"],
    [withAgent({ output: { topic: "a", payload: "{amps}" } }), "output.payload must have {setpoint}"],
    [
      withAgent({ output: { topic: "a", payload: { setpoint: null } } }),
      "output.payload must be text, in quotes",
    ],
    [fleet({ meter: { topic: "a" } }, { output: { topic: "a" } }), "a setpoint would come back as a reading"],
    [
      fleet({ agents: ["a", "b"].map((id) => ({ id, output: { topic: "t" } })) }),
      "two agents would drive one",
    ],
  ].map(([value, cause]) => ({ value, cause })),
)("refuses: $cause", ({ value, cause }) => {
  expect(() => parseScenario(value)).toThrow(cause);
});

test("an output may be another fleet's total, and two bays may share a topic", () => {
  const outputs = [
    { topic: "sumkeep/garage-east/total" },
    { topic: "bays/set", payload: "1={setpoint}" },
    { topic: "bays/set", payload: "2={setpoint}" },
  ];
  const agents = outputs.map((output, id) => ({ id, output }));
  expect(parseScenario(fleet({ agents })).scenario.agents.map(({ output }) => output)).toEqual(outputs);
});

test("an error in a file names the line", async () => {
  const text = "version: 2\ntotal: 9\nagents:\n  - { id: a, max: 9 }\n  - { id: b, max: 9, weight: 0 }\n";
  expect(await refusal(load("site.yaml", text))).toMatch(/^site.yaml, line 5.*weight must be above 0/);
});

test.each([
  [undefined, []],
  ["em:0.a_current", ["em:0", "a_current"]],
  ["ENERGY.Current[2]", ["ENERGY", "Current", "2"]],
  ["[0][1].a.3", ["0", "1", "a", "3"]],
  [`data["1-0:1.7.0"]['a.b']`, ["data", "1-0:1.7.0", "a.b"]],
])("the path %s has the keys %j", (path, keys) => {
  expect(keysOf(path)).toEqual(keys);
});
