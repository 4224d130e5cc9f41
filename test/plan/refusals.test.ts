import { expect, test } from "vitest";
import { InputError } from "../../scenario/input-error.ts";
import { planOf, wishScenario } from "../support/fleets/fleets.ts";

/** Three agents, with fields of the scenario and of single agents replaced. */
function scenarioWith(rest, ...agents) {
  const scenario = wishScenario([10, 20, 30], 60, rest);
  for (const [i, fields] of agents.entries()) Object.assign(scenario.agents[i], fields);
  return scenario;
}

const linear = (b) => ({ cost: { type: "quadratic", a: 0, b }, min: undefined, max: undefined });
const links = (...pairs) => ({ network: { links: pairs } });

test.each([
  [scenarioWith({ total: -1 }), "total: the total (-1) is below the sum of the minimums (0)"],
  [scenarioWith({ total: "300.0000000000000001" }), "is above the sum of the maximums (300)"],
  [scenarioWith({}, {}, { min: 16, max: 10 }), "agents[1].min: min (16) is above max (10)"],
  [scenarioWith({}, { start: 101 }), "start (101) is above max (100)"],
  [scenarioWith({}, { start: 1 }, { start: 2 }, { start: 3 }), "the starts add up to 6"],
  [scenarioWith({}, { start: 70 }), "allow no less than 70"],
  [scenarioWith({}, { cost: { type: "quadratic", a: -1 } }), 'agents[0].cost: the cost of "a" is not convex'],
  [scenarioWith({}, linear(1), linear(2)), 'falls without end as the share moves from "b" to "a"'],
  [scenarioWith(links(["a", "b"])), 'disconnected: no links lead from "a" to "c"'],
  [scenarioWith(links(["a", "b"], ["b", "x"])), 'links[1]: no agent has the id "x"'],
  [scenarioWith(links(["a", "b"], ["b", "a"])), "linked twice"],
  [scenarioWith(links(["a", "a"])), "linked to itself"],
  [scenarioWith({ protocol: { map: { type: "uniform", q: 1e-12 } } }), "overflow"],
  [scenarioWith({ total: "1e18" }, { max: "1e18" }, { max: "1e18" }), "overflow"],
  [scenarioWith({ resolution: "1" }), "must be a power of ten from"],
  [
    scenarioWith({ protocol: {}, epsilon: 0.1 }, { cost: { type: "quadratic", a: 0 } }),
    '"a" is not strongly convex',
  ],
  [scenarioWith({ keeper: "x" }), 'keeper: no agent has the id "x"'],
  [scenarioWith({ events: [{ atMs: 1, agent: "x", max: 1 }] }), 'events[0].agent: no agent has the id "x"'],
  [scenarioWith({ events: [{ atMs: 1, total: 5, agent: "a" }] }), "not both at once"],
  [scenarioWith({}, {}, { standby: true }), 'without the standby agents, no links lead from "a" to "c"'],
  [scenarioWith({ membership: "open" }, { min: undefined }), "each needs a min"],
  [scenarioWith({}, { minOn: 101 }), "could never be on"],
  [scenarioWith({}, { step: 0 }), "step (0) must be above 0"],
  [scenarioWith({ timing: { retryMs: 100, timeoutMs: 150 } }), "at least twice retryMs"],
])("refusal %#: $1", (scenario, message) => {
  const attempt = () => planOf(JSON.parse(JSON.stringify(scenario)));
  expect(attempt).toThrow(InputError);
  expect(attempt).toThrow(message);
});
