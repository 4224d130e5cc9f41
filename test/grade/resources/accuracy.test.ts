import Big from "big.js";
import { describe, expect, test } from "vitest";
import { makeResourcesPlan } from "../../../plan/resources/plan.ts";
import { checkResourcesScenario } from "../../../scenario/schema/resources.ts";
import { runResources } from "../../../sim/ideal/resources-run.ts";
import {
  coefficientsOf,
  EXAMPLES,
  KINDS,
  load,
  randomFleet,
  readExample,
  valueOfFields,
} from "../../support/fleets/resources.ts";
import { solveByHighs } from "./highs.ts";

const sumOf = (amounts) => amounts.reduce((sum, amount) => sum.plus(amount), new Big(0));

function takenBy(scenario, { agents }, r) {
  const takes = scenario.agents.flatMap((agent, i) =>
    coefficientsOf(agent)[r].map((factor, k) => new Big(agents[i].setpoint[k]).times(factor)),
  );
  return sumOf(takes);
}

/** The result is judged from the typed fields, and not by the run's own grade. */
function expectOptimal(scenario) {
  const { plan, optimum } = load(scenario);
  const result = runResources(plan, optimum, {
    onRound(fleet) {
      for (const [r, { totalUnits }] of plan.resources.entries()) {
        if (fleet.shares().reduce((rest, row) => rest - row[r], totalUnits)) expect.fail("A sum is off.");
      }
    },
  });
  expect(result).toMatchObject({ status: "settled", failures: [] });
  for (const [r, { total }] of scenario.resources.entries()) {
    expect(sumOf(result.agents.map(({ share }) => share[r])).toNumber()).toBe(total);
    expect(Math.abs(takenBy(scenario, result, r).toNumber() / total - 1)).toBeLessThan(1e-4);
  }
  const best = solveByHighs(scenario);
  expect(best.status).toBe("Optimal");
  const cost = scenario.agents.reduce(
    (sum, agent, i) => sum + valueOfFields(agent.cost, result.agents[i].setpoint.map(Number)),
    0,
  );
  expect(Math.abs(cost / best.cost - 1)).toBeLessThan(1e-4);
  expect(Math.abs(result.optimalCost / best.cost - 1)).toBeLessThan(1e-5);
  return result;
}

describe("keeps each sum after every round, and ends within 0.01% of the cost that HiGHS finds", () => {
  test.each(EXAMPLES)("on the example %s", (name) => {
    expectOptimal(readExample(name));
  });

  test.each(KINDS)("on 4 random %s fleets", (kind) => {
    for (let seed = 1; seed <= 4; seed++) expectOptimal(randomFleet(seed, kind));
  });

  test.each(["line", "star", "complete"])("on a %s", (topology) => {
    expectOptimal({ ...randomFleet(3, "linear", 9), network: { topology } });
  });

  const changed = (name, change) => {
    const scenario = readExample(name);
    for (const [i, agent] of scenario.agents.entries()) change(agent, i);
    return scenario;
  };

  test("with maxes that stand for no limit", () => {
    const loosened = (max) =>
      changed("jobs", (agent) => Object.assign(agent, { max: agent.max.map(() => max) }));
    const { plan, optimum } = load(loosened(1e9));
    const { failures, cost } = runResources(plan, optimum);
    expect(failures).toEqual([]);
    expect(Math.abs(cost / solveByHighs(loosened(1000)).cost - 1)).toBeLessThan(1e-4);
  });

  test("with linear costs", () => {
    expectOptimal(changed("servers", (agent, i) => i % 2 && Object.assign(agent.cost, { a: [0, 0] })));
  });

  test("with one cost ten thousand times as steep as the rest", () => {
    const steep = { a: [5000, 200], b: [-100_000, -25_600], c: 1_319_200 };
    expectOptimal(changed("servers", (agent, i) => i === 0 && Object.assign(agent.cost, steep)));
  });

  test("from given starts", () => {
    expectOptimal(
      changed("servers", (agent, i) => Object.assign(agent, { start: [[30, 30, 10, 10, 20, 20][i], 80] })),
    );
  });
});

test("in each example, a constraint binds", () => {
  for (const scenario of EXAMPLES.map(readExample)) {
    const free = { ...scenario, agents: scenario.agents.map(({ constraints: _, ...agent }) => agent) };
    expect(solveByHighs(scenario).cost).toBeGreaterThan(solveByHighs(free).cost * 1.001);
  }
});

test.each(["linear", "curved", "mapped"])(
  "a %s fleet that is stopped early is within all it promises",
  (kind) => {
    for (let seed = 1; seed <= 4; seed++) {
      const scenario = randomFleet(seed, kind);
      const { plan, optimum } = load(scenario);
      for (const rounds of [0, 1, 3, 10, 40]) {
        const result = runResources(plan, optimum, { rounds });
        const after = rounds === 1 ? "1 round" : `${rounds} rounds`;
        expect(result.failures).toEqual([`The fleet had not settled after ${after}.`]);
        for (const [r, { total }] of scenario.resources.entries()) {
          expect(takenBy(scenario, result, r).lte(total)).toBe(true);
        }
        for (const [i, { min, max, constraints }] of scenario.agents.entries()) {
          const y = result.agents[i].setpoint.map(Number);
          expect(y.filter((value, k) => value < min[k] || value > max[k])).toEqual([]);
          for (const constraint of constraints.filter((given) => valueOfFields(given, min) <= given.max)) {
            expect(valueOfFields(constraint, y)).toBeLessThan(constraint.max + 1e-6);
          }
        }
      }
    }
  },
);

test("a run fails where it is far from the optimum", () => {
  const { plan, optimum } = load(readExample("servers"));
  const { failures } = runResources(plan, { ...optimum, cost: optimum.cost * 0.999 });
  expect(failures).toEqual(["The cost is 0.1% from the optimum; the aim is 0.01%."]);
});

test("the plan is made without the optimum, even where there is none", () => {
  const scenario = readExample("servers");
  for (const agent of scenario.agents) agent.constraints = [{ b: [6, -1], max: 0 }];
  expect(solveByHighs(scenario).status).toBe("Infeasible");
  const source = { value: structuredClone(scenario), locate: String, warnings: [] };
  expect(makeResourcesPlan(checkResourcesScenario(source)).boards).toHaveLength(6);
  expect(() => load(scenario)).toThrow("resources: no setpoints were found");
});
