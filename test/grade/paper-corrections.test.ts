/** Where following the paper to the letter fails, and that what Sumkeep does there works. */
import { describe, expect, test } from "vitest";
import { forecastOf } from "../../grade/forecast.ts";
import { makePlan } from "../../plan/make-plan.ts";
import { Random } from "../../plan/numerics/random.ts";
import { loadScenario } from "../../scenario/load.ts";
import { simulate } from "../../sim/run.ts";
import { cpuScenario, planOf } from "../support/fleets/fleets.ts";
import { cpuRing, MAPS, pressed, seeds } from "../support/fleets/paper-fleets.ts";
import { complete, cpuProblem, iterate, mapOf, ring, sum } from "../support/paper-formulas.ts";
import { sharedFile } from "../support/shared.ts";

const run = (scenario, rounds) => simulate(planOf(scenario), { rounds });
const UNIFORM = { type: "uniform", q: 0.125 };

test.each([
  [12, 1.2],
  [48, 3],
])("the node law misses the paper's ε on a ring of %d, and keeps q·√(m/λ₂)/(4v)", (count, excess) => {
  const papers = (Math.sqrt(count) * 0.125) / 4;
  const ours = (0.125 * Math.sqrt(count / (2 - 2 * Math.cos((2 * Math.PI) / count)))) / 4;
  const results = seeds(30).map((seed) => run(cpuRing(count, seed, { law: "node", map: UNIFORM })));
  for (const result of results) {
    expect(result).toMatchObject({ status: "settled", failures: [] });
    expect(result.error).toBeLessThan(ours);
    expect(result.epsilon / ours).toBeCloseTo(1, 2);
  }
  expect(sum(results.map(({ error }) => error)) / 30).toBeGreaterThan(excess * papers);
});

describe("the step", () => {
  const linear = (topology, step) =>
    cpuScenario(1, { network: { topology }, protocol: { map: { type: "linear" }, step } });

  test("within the paper's bound can diverge; under the safe step it converges, and just over it does not", () => {
    const { paperStep, safeStep } = forecastOf(planOf(linear("complete")));
    expect([paperStep, safeStep]).toEqual([1 / 6, 1 / 12]);
    expect(run(linear("complete", 0.9 * paperStep)).status).toBe("diverged");
    expect(run(linear("complete", 0.9 * safeStep))).toMatchObject({ status: "settled", failures: [] });
    const problem = cpuProblem(cpuScenario(1));
    expect(
      problem.error(iterate({ ...problem, step: 1.01 * safeStep, arcs: complete(12) }, 200).at(-1)),
    ).toBeGreaterThan(100);
  });

  test("at the paper's bound is five times slower on a ring than one near the safe step", () => {
    const { paperStep, safeStep } = forecastOf(planOf(linear("ring")));
    const problem = cpuProblem(cpuScenario(1));
    const roundsAt = (step) =>
      iterate({ ...problem, step, arcs: ring(12) }, 2000).findIndex(
        (shares) => problem.error(shares) < 0.001,
      );
    expect(roundsAt(paperStep)).toBeGreaterThan(5 * roundsAt(0.8 * safeStep));
  });

  test("under 1/(u·λₙ) can diverge on a directed graph, where the safe step is 1/(2u·d)", () => {
    const directed = (step) => ({
      ...cpuRing(3, 1, { map: { type: "linear" }, step }),
      network: { topology: "ring", directed: true },
    });
    const { safeStep, u, lambdaN } = forecastOf(planOf(directed()));
    expect(safeStep).toBe(0.5);
    expect(run(directed(0.8 * safeStep))).toMatchObject({ status: "settled", failures: [] });
    expect(run(directed(0.9 / (u * lambdaN)), 5000).error).toBeGreaterThan(10);
  });

  describe.each(["ring", "line", "star", "grid", "complete", "expander"])(
    "by default converges on a %s",
    (topology) => {
      test.each(["link", "node"])("under the %s law", (law) => {
        // Under the link law saturation and a single bit stall, whatever the step.
        const maps = MAPS.filter(
          ({ type }) => law === "node" || !["saturation", "single-bit"].includes(type),
        );
        for (const map of maps) {
          const result = run({ ...cpuRing(12, 2, { law, map }), network: { topology } });
          expect(result.failures, map.type).toEqual([]);
          expect(result.error, map.type).toBeLessThan(result.epsilon ?? 0.1);
        }
      });
    },
  );
});

test("uniform levels alone can chatter for ever; with hysteresis the same instances come to rest", () => {
  const chattering = seeds(100).filter((seed) => {
    const settings = { ...cpuProblem(cpuScenario(seed)), h: mapOf(UNIFORM), step: 0.16, arcs: ring(12) };
    const [before, last] = iterate(settings, 1000).slice(-2);
    return last.some((share, i) => share !== before[i]);
  });
  expect(chattering.length).toBeGreaterThan(20);
  for (const seed of chattering)
    expect(run(cpuScenario(seed, { protocol: { map: UNIFORM, step: 0.16 } }))).toMatchObject({
      status: "settled",
      failures: [],
    });
});

describe("logarithmic levels", () => {
  test.each(["0.001", "0.000001"])(
    "under the node law reach the optimum to the order of a resolution of %s",
    (resolution) => {
      for (const seed of seeds(20)) {
        const result = run({
          ...cpuRing(12, seed, { law: "node", map: { type: "log", q: 1 }, step: 0.1 }),
          resolution,
        });
        expect(result).toMatchObject({ status: "settled", failures: [] });
        for (const { share, optimum } of result.agents)
          expect(Math.abs(share - optimum)).toBeLessThan(10 * resolution);
      }
    },
  );

  test("under the link law stop about q·|price| apart, within the ε that is reported", () => {
    const results = seeds(20).map((seed) => run(cpuRing(12, seed, { map: { type: "log", q: 0.125 } })));
    for (const { error, epsilon, optimalPrice, failures } of results) {
      expect(failures).toEqual([]);
      expect(error).toBeLessThan(epsilon);
      expect(epsilon).toBeLessThan(Math.sqrt(12) * 0.125 * optimalPrice);
    }
    expect(Math.max(...results.map(({ error }) => error))).toBeGreaterThan(2);
  });
});

test.each([{ type: "saturation", level: 5 }, { type: "single-bit" }])(
  "the $type map stalls under the link law, and the run says so",
  (map) => {
    const result = run(cpuScenario(1, { protocol: { map } }));
    expect(result).toMatchObject({ status: "settled", epsilon: null });
    expect(result.warnings.join()).toMatch(/stalls once every gradient/);
    expect(result.failures.join()).toMatch(/% above the optimum.* Use the node law/);
  },
);

describe("a penalty", () => {
  test("needs a large c, not a small one; the result says how far it shifts the optimum", () => {
    // With both pressing agents u past their max, 2·(3 − u) and 2·(1 − u) stand against the push 2·c·u and the price.
    const [weak, strong] = [0.5, 50].map((c) =>
      run({
        ...pressed({ map: { type: "linear" }, limits: { type: "penalty", shape: "power", c } }),
        total: 53,
      }),
    );
    const price = -(3 / 1.5 + 1 / 1.5) / (3 / 2 + 2 / 3);
    expect(weak.soft.outside).toBeCloseTo((3 + price / 2) / 1.5, 4);
    expect(weak.soft.optimum[1]).toBeCloseTo(18 + (3 + price / 2) / 1.5, 8);
    expect(weak.agents[1]).toMatchObject({ optimum: 18, setpoint: "18" });
    expect(weak.error).toBeLessThan(weak.epsilon);
    expect(strong.soft.outside).toBeLessThan(weak.soft.outside / 20);
    expect(strong.rounds).toBeGreaterThan(5 * weak.rounds);
  });

  test("that is linear chatters at a limit, close to the optimum and within an ε", () => {
    const result = run(pressed({ map: UNIFORM, limits: { type: "penalty", shape: "linear", c: 10 } }));
    expect(result).toMatchObject({ status: "round-limit", failures: [] });
    // A c above every multiplier, 22/3 at most here, leaves the optimum where it is.
    expect(result.soft.shift).toBeLessThan(1e-9);
    expect(result.error).toBeLessThan(Math.min(0.15, result.epsilon));
  });

  test("on real dispatch data ends far outside or far from settled, where hard limits do neither", async (context) => {
    const loaded = await loadScenario(sharedFile(context, "data/pglib/pglib_opf_case73_ieee_rts.m"), {});
    const under = (limits) =>
      simulate(makePlan({ ...loaded, scenario: { ...loaded.scenario, protocol: { limits } } }), {
        rounds: 20_000,
      });
    expect(under({ type: "penalty", shape: "power", c: 0.5 }).soft.outside).toBeGreaterThan(10);
    const stiff = under({ type: "penalty", shape: "power", c: 5000 });
    expect(stiff.status).toBe("round-limit");
    expect(stiff.cost / stiff.optimalCost).toBeGreaterThan(1.01);
    expect(under({ type: "hard" })).toMatchObject({ status: "settled", failures: [] });
  });
});

test("where each end applies its own half, 1% loss moves the sum; link totals keep it", () => {
  const drifts = seeds(21).map((seed) => {
    const random = new Random(seed);
    const arcs = () => ring(12).filter(() => !random.chance(0.01));
    return Math.abs(
      sum(iterate({ ...cpuProblem(cpuScenario(seed)), h: mapOf(UNIFORM), step: 0.16, arcs }, 200).at(-1)) -
        563,
    );
  });
  expect(drifts.toSorted((a, b) => a - b)[10]).toBeGreaterThan(0.1);
  expect(run(cpuScenario(1, { channel: { loss: 0.01 } }))).toMatchObject({ maxSumError: "0", failures: [] });
});

test.each([
  (i) => ({ type: "quartic", weight: 1, center: i }),
  (i) => ({ type: "quadratic", a: 0, b: i + 1 }),
])("without strong convexity there is no ε, and the gap in cost stands for it: %#", (costOf) => {
  const scenario = {
    total: 9,
    agents: seeds(4).map((i) => ({ id: `s${i}`, cost: costOf(i), min: -2, max: 5 })),
  };
  const result = run(scenario);
  expect(forecastOf(planOf(scenario))).toMatchObject({ v: 0, epsilon: null, paperRate: null });
  expect(result).toMatchObject({ status: "settled", epsilon: null, failures: [] });
  expect(result.cost / result.optimalCost).toBeCloseTo(1, 4);
  expect(() => planOf({ ...scenario, epsilon: 0.1 })).toThrow(/no ε can be promised/);
});
