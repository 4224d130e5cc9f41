import Big from "big.js";
import { expect, test } from "vitest";
import { optimumOf } from "../../grade/optimum.ts";
import { makePlan } from "../../plan/make-plan.ts";
import { Random } from "../../plan/numerics/random.ts";
import { loadScenario } from "../../scenario/load.ts";
import { DivergenceWatch } from "../../sim/divergence.ts";
import { simulate } from "../../sim/run.ts";
import { cpuScenario, planOf, wishScenario } from "../support/fleets/fleets.ts";
import { sharedFile } from "../support/shared.ts";

const exactSum = (amounts) => amounts.reduce((sum, amount) => sum.plus(amount), new Big(0));

test("CPU scheduling comes to rest within the paper's ε, with the sum exact at every round", () => {
  for (let seed = 0; seed < 100; seed++) {
    const plan = planOf(cpuScenario(seed));
    const sums = new Set();
    const result = simulate(plan, {
      onRound: (_, units) => sums.add(units.reduce((sum, share) => sum + share, 0)),
    });
    expect([result.status, result.clipped, result.failures]).toEqual(["settled", false, []]);
    expect(result.error).toBeLessThan(0.108);
    expect([...sums]).toEqual([plan.totalUnits]);
  }
});

test.for([
  ["30_as", 767.602],
  ["14_ieee", 2051.526],
  ["24_ieee_rts", 61001.24],
  ["73_ieee_rts", 183003.721],
  ["500_goc", 439882.489],
])("dispatch case %s settles on the published cost", async ([name, published], context) => {
  const loaded = await loadScenario(sharedFile(context, `data/pglib/pglib_opf_case${name}.m`));
  const { agents, total } = loaded.scenario;
  const plan = makePlan(loaded);
  const result = simulate(plan);
  expect([result.status, result.failures, result.maxSumError]).toEqual(["settled", [], "0"]);
  // The published costs are for totals rounded to three decimals.
  const rounded = optimumOf({ ...plan.problem, total: Number(Number(total).toFixed(3)) });
  expect(rounded.cost).toBeCloseTo(published, 3);
  expect(Math.abs(result.cost / published - 1)).toBeLessThan(1e-4);
  const outside = result.agents.filter(
    ({ setpoint }, i) => Big(setpoint).lt(agents[i].min) || Big(setpoint).gt(agents[i].max),
  );
  expect(outside).toEqual([]);
  const used = exactSum(result.agents.map((agent) => agent.setpoint));
  expect([used.lte(total), used.gte(Big(total).times(0.9999))]).toEqual([true, true]);
});

test.each([1, 0.01, 1e-5])("an ε of %d that is asked for is met", (epsilon) => {
  for (const scenario of [cpuScenario(5), wishScenario([-20, 50, 150, 30], 170)]) {
    const plan = planOf(scenario, { epsilon });
    const result = simulate(plan);
    expect(plan.epsilon).toBeLessThanOrEqual(epsilon);
    expect(result.error).toBeLessThanOrEqual(result.epsilon);
    expect([result.error <= epsilon, result.failures]).toEqual([true, []]);
  }
});

test("each two bits more buy an ε about four times smaller, and it holds", () => {
  const results = [6, 8, 10, 12].map((bits) => simulate(planOf(cpuScenario(5, { protocol: {} }), { bits })));
  for (const [i, result] of results.entries()) {
    expect([result.error < result.epsilon, result.clipped]).toEqual([true, false]);
    if (i > 0) expect(results[i - 1].epsilon / result.epsilon).toBeGreaterThan(3.5);
  }
});

test("a gradient beyond the range clips, and the result says so", () => {
  const result = simulate(planOf(cpuScenario(5), { bits: 6 }));
  expect([result.clipped, result.maxSumError]).toEqual([true, "0"]);
  expect(result.traffic.gradientBitsPerLink).toBe(6 * result.rounds);
});

test.each([{}, { channel: { delayMs: [1, 5] } }])(
  "too large a step diverges and still keeps the sum: %j",
  (rest) => {
    const result = simulate(
      planOf(cpuScenario(5, { protocol: { step: 0.4, map: { type: "uniform", q: 0.125 } }, ...rest })),
    );
    expect([result.status, result.maxSumError]).toEqual(["diverged", "0"]);
    expect(result.failures).toEqual([expect.stringContaining("diverged")]);
  },
);

test("swings that pass from agent to agent are no divergence", () => {
  const divergesIf = (swingerAt) => {
    const watch = new DivergenceWatch(planOf(cpuScenario(5, { protocol: { step: 0.1 } })));
    for (let look = 0; look < 6; look++)
      for (const symbol of [0, 100, 0]) watch.see(new Float64Array(12).with(swingerAt(look), symbol));
    return watch.diverged;
  };
  expect([divergesIf(() => 3), divergesIf((look) => look)]).toEqual([true, false]);
});

test("the planned ε allows for devices that aim above their max", () => {
  const scenario = wishScenario([90, 90, 90, 0], 70, { protocol: { map: { type: "uniform", q: 0.125 } } });
  for (const agent of scenario.agents.slice(0, 3)) Object.assign(agent, { max: 16, step: 1 });
  const plan = planOf(scenario);
  const { error } = simulate(plan);
  expect(error).toBeLessThan(plan.epsilon);
  expect(error).toBeGreaterThan(plan.epsilon / 2);
});

test.each(["uniform", "adaptive"])(
  "with the %s map a fleet comes to rest also where the price is on a level's edge",
  (type) => {
    for (let seed = 0; seed < 300; seed++) {
      const random = new Random(seed);
      const loads = Array.from({ length: random.pick([2, 2, 4, 12, 20]) }, () => random.integer(0, 60));
      const price = random.integer(10, 40) + 0.25;
      const scenario = {
        total: loads.reduce((sum, load) => sum + (load + price) / 2, 0),
        agents: loads.map((workload, i) => ({ id: `a${i}`, cost: { type: "cpu", capacity: 2, workload } })),
        network: { topology: random.pick(["line", "ring", "star", "grid", "complete", "expander"]) },
        protocol: { map: { type, q: 0.5 } },
      };
      expect(simulate(planOf(scenario), { rounds: 5000 }).failures, `seed ${seed}`).toEqual([]);
    }
  },
);

const square = (id, a, b, rest = {}) => ({ id, cost: { type: "quadratic", a, b }, ...rest });
const limited = (min, max) => ({ min, max });

test.each([
  ["one agent", "7.5", [square("a", 1, 0)], [7.5]],
  ["one agent with no cost", "7", [square("a", 0, 0, limited(0, 10))], [7]],
  ["two agents without limits", "10", [square("a", 1, 0), square("b", 3, 0)], [7.5, 2.5]],
  ["a total of zero", "0", [square("a", 1, -10), square("b", 1, 10)], [5, -5]],
  ["a total of zero, and nothing to gain", "0", [square("a", 1, 0), square("b", 2, 0)], [0, 0]],
  [
    "a total below zero",
    "-30",
    [square("a", 1, 0, limited(-10, 0)), square("b", 1, 0, limited(-50, 0))],
    [-10, -20],
  ],
  [
    "the sum of the mins",
    "0.3",
    [square("a", 1, -9, limited(0.1, 5)), square("b", 1, 0, limited(0.2, 5))],
    [0.1, 0.2],
  ],
  [
    "the sum of the maxes",
    "0.3",
    [square("a", 1, -9, limited(0, 0.1)), square("b", 1, 0, limited(0, 0.2))],
    [0.1, 0.2],
  ],
  ["equal costs", "9", ["a", "b", "c"].map((id) => square(id, 2, 1)), [3, 3, 3]],
  ["equal linear costs", "9", ["a", "b", "c"].map((id) => square(id, 0, 1, limited(0, 5))), [3, 3, 3]],
  ["every agent fixed", "3", [square("a", 1, 0, limited(1, 1)), square("b", 0, 5, limited(2, 2))], [1, 2]],
  ["a linear cost with only a min", "10", [square("a", 0, 4, { min: 0 }), square("b", 1, 0)], [8, 2]],
  [
    "a max out of all reach",
    "10",
    [square("a", 1, 0, limited(0, 1e30)), square("b", 3, 0, limited(0, 1e30))],
    [7.5, 2.5],
  ],
  ["a scale of 1e-6", "0.000004", [square("a", 1e6, 0), square("b", 3e6, 0)], [3e-6, 1e-6]],
  ["a scale of 1e9", "4000000000", [square("a", 1e-9, 0), square("b", 3e-9, 0)], [3e9, 1e9]],
  [
    "a scale of 1e9 with steep costs",
    "4000000000",
    [square("a", 1, 0, limited(0, 2.5e9)), square("b", 3, 0)],
    [2.5e9, 1.5e9],
  ],
  [
    "a total with a float's digits",
    "10.000000000000001776",
    [square("a", 1, 0), square("b", 3, 0)],
    [7.5, 2.5],
  ],
])("%s", (_, total, agents, expected) => {
  for (const rest of [{}, { channel: { loss: 0.1 }, faults: { powerCuts: 2, partitions: 1 } }]) {
    const result = simulate(planOf({ total, agents, ...rest }));
    const size = Math.max(...expected.map(Math.abs)) || 1;
    expect([result.status, result.failures, result.total]).toEqual(["settled", [], total]);
    expect(exactSum(result.agents.map((agent) => agent.share)).toFixed()).toBe(total);
    expect(result.agents.map((agent) => agent.optimum / size)).toEqual(
      expected.map((x) => expect.closeTo(x / size, 9)),
    );
    for (const [i, { setpoint }] of result.agents.entries())
      expect(Math.abs(setpoint - expected[i]) / size).toBeLessThan(0.005);
  }
});
