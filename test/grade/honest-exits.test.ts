// A run is within its accuracy, or has a failure that says by how much it is not, and what to try.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { grade } from "../../grade/grade.ts";
import { runPage } from "../../report/pages/run.ts";
import { summaryOf } from "../../report/terminal/run.ts";
import { InputError } from "../../scenario/input-error.ts";
import { Recorder } from "../../sim/history.ts";
import { simulate } from "../../sim/run.ts";
import { measure, unlessRefused } from "../../sim/sweep/measure.ts";
import { figuresOf } from "../../sim/sweep/summary.ts";
import { answerKey, costOf } from "../support/answer-key.ts";
import { scratchFile, sumkeep } from "../support/cli.ts";
import { convexFleet } from "../support/fleets/convex-fleets.ts";
import { planOf, wishScenario } from "../support/fleets/fleets.ts";
import { sharedFile } from "../support/shared.ts";

/** The gap by the answer key, after checking that the result tells of it if, and only if, it is a miss. */
function expectHonest(scenario, result, name) {
  const best = answerKey(scenario).cost;
  const setpoints = result.agents.map((agent) => agent.setpoint);
  const gap = Math.abs(costOf(scenario, setpoints) / best - 1);
  expect(Math.abs(result.optimalCost / best - 1), name).toBeLessThan(1e-9);
  const isMiss = gap > 1e-4 || result.status !== "settled";
  expect(result.failures.length, name).toBe(Number(isMiss));
  if (!isMiss) return gap;
  const [told] = /[\d.e+-]+(?=% (above|below) the optimum)/.exec(result.failures[0]);
  expect(Math.abs(told / 100 - gap), name).toBeLessThan(1e-3 * gap + 1e-12);
  expect(result.failures[0], name).toContain("sumkeep upgrade");
  return gap;
}

test("on generated fleets of version 1, no miss goes unsaid", () => {
  let quietMisses = 0;
  for (let seed = 0; seed < 120; seed++) {
    const scenario = convexFleet(seed);
    const plan = unlessRefused(() => planOf(scenario));
    if (plan instanceof InputError) {
      expect(plan.message).toMatch(/^scenario\.agents\[\d+\]\.(min|max|cost): .*"a\d+"/);
      continue;
    }
    const result = simulate(plan, { rounds: 500 });
    if (expectHonest(scenario, result, `seed ${seed}`) > 1e-4 && result.status === "settled") quietMisses++;
  }
  expect(quietMisses).toBeGreaterThan(1);
});

test.for([
  "wrong-optimum",
  "quartic-beside-flat",
  "steep-beside-flat",
  "two-linear",
  "no-min",
  "piecewise-no-max",
  "bounded-quartic",
  "three-quadratics",
  "refused",
])("under version 1, %s reaches its optimal cost or says that it did not", (name, context) => {
  const scenario = JSON.parse(readFileSync(sharedFile(context, `cases/accuracy/${name}.json`), "utf8"));
  const plan = unlessRefused(() => planOf(scenario));
  if (name === "refused") expect(plan.message).toMatch(/agents\[\d\]\.(min|max): "[a-e]" has .* overflow/);
  else expectHonest(scenario, simulate(plan, { rounds: 5000 }), name);
});

const cheapAndDear = (fields = {}, rest = {}) => ({
  total: 400,
  agents: [
    { id: "cheap", cost: { type: "quadratic", a: 0, b: 0.01 }, min: 0, ...fields },
    { id: "dear", cost: { type: "quadratic", a: 0, b: 900 }, min: 0 },
  ],
  ...rest,
});

/** Grades a fleet as if it had come to rest at these shares. */
function restingAt(plan, shares, rest = {}) {
  const units = shares.map((share) => Math.round(share / plan.scale.unit));
  const zeros = shares.map(() => 0);
  const traffic = { gradientBitsPerLink: 0, messages: 0, payloadBytes: 0, mqttBytes: 0 };
  const { problem, totalUnits } = plan;
  return grade(plan, {
    ...{ status: "settled", rounds: 9, problem, totalUnits, shareUnits: units, setpointUnits: units },
    ...{ symbols: zeros, multipliers: zeros, clipped: false, sumErrorUnits: 0, traffic, breaches: [] },
    ...rest,
  });
}

describe("a gap in cost", () => {
  test.each([
    ["beside a far dearer start", cheapAndDear()],
    ["after events", cheapAndDear({}, { events: [{ atMs: 1, total: 400 }] })],
    ["with devices that take steps", cheapAndDear({ step: 1 })],
  ])("is a failure %s", (_, scenario) => {
    const plan = planOf(scenario);
    expect(restingAt(plan, [400, 0]).failures).toEqual([]);
    expect(restingAt(plan, [399.999, 0.001]).failures).toEqual([
      expect.stringMatching(/^The cost is 22.5% above the optimum; the aim is 0.01%\. .*sumkeep upgrade/),
    ]);
  });

  test("is none for what a device loses by rounding down", () => {
    const scenario = wishScenario([10, 20], 25, { protocol: undefined });
    for (const agent of scenario.agents) agent.step = 1;
    expect(simulate(planOf(scenario))).toMatchObject({
      setpointSum: "24",
      failures: [expect.stringMatching(/^The fleet leaves 1 idle/)],
    });
  });

  test("is a warning at a q of the user's own, and a failure if gradients were clipped", () => {
    const plan = planOf(cheapAndDear(), { q: 0.01 });
    const told = [expect.stringContaining("22.5% above")];
    expect(restingAt(plan, [399.999, 0.001])).toMatchObject({ failures: [], warnings: told });
    expect(restingAt(plan, [399.999, 0.001], { clipped: true }).failures).toEqual(told);
  });

  test("is measured against the costs at stake where the optimum is 0", () => {
    const agents = [3, 7].map((center) => ({ id: center, cost: { type: "quartic", weight: 1, center } }));
    const plan = planOf({ total: 10, agents });
    expect(simulate(plan).failures).toEqual([]);
    expect(restingAt(plan, [4, 6]).failures).toEqual([expect.stringContaining("is 2 above an optimum of 0")]);
  });

  test("makes the command exit with 1", () => {
    const { status, stdout } = sumkeep(["run", scratchFile("pair.json", cheapAndDear())]);
    expect([status, stdout]).toEqual([1, expect.stringMatching(/Failure: The cost is [\d.]+% above/)]);
  });

  test("does not send version 2 to upgrade", () => {
    const { failures } = simulate(planOf(cheapAndDear({}, { version: 2 })), { rounds: 1 });
    expect(failures).toEqual([expect.stringMatching(/above the optimum\. Let it run longer\.$/)]);
  });
});

test("a refusal for overflow names the agent and the limit that it lacks", () => {
  const agents = [
    { id: "steep", cost: { type: "quartic", weight: 6, center: 900 }, min: 0, max: 1000 },
    { id: "flat", cost: { type: "quadratic", a: 0.0004, b: -0.1 }, max: 800 },
    { id: "level", cost: { type: "quadratic", a: 0, b: 7 }, min: 0 },
  ];
  agents.push({ id: "dear", cost: { type: "quadratic", a: 8, b: 3000 }, min: 0, max: 100 });
  expect(() => planOf({ total: 1500, agents }, { q: 1 })).toThrow(
    /agents\[2\]\.max: "level" has no max, .* overflow/,
  );
  agents[1].min = 0;
  expect(() => planOf({ total: 1500, agents }, { q: 1e-12 })).toThrow(
    /agents\[0\]\.min: "steep" has a min of 0/,
  );
});

describe("an optimum that cannot be verified", () => {
  // The planner refuses all that is known to have none, so the grader's copy is spoiled after planning.
  const plan = planOf(wishScenario([10, 20], 25));
  plan.problem = {
    ...plan.problem,
    costs: [{ type: "quadratic", a: 1, b: 0, c: Infinity }, plan.problem.costs[1]],
  };
  const recorder = new Recorder(2);
  const result = simulate(plan, { recorder });

  test("is null, and a failure", () => {
    expect(result).toMatchObject({ status: "settled", optimalCost: null, optimalPrice: null, error: null });
    expect(result.agents.map((agent) => agent.optimum)).toEqual([null, null]);
    expect(result.failures).toEqual([expect.stringContaining("The optimum is unknown")]);
  });

  test("reads as unknown in the terminal and on the page", () => {
    const page = runPage({ title: "pair", result, history: recorder.history, graph: plan.graph });
    for (const text of [summaryOf(result, { color: false }), page]) {
      expect(text).toContain("against an unknown optimum");
      expect(text).not.toMatch(/NaN|null|undefined/);
    }
  });

  test("leaves a sweep without a worst error, and with a failure", () => {
    const measured = measure(plan);
    expect(measured).toMatchObject({ roundsToEpsilon: null, broken: result.failures[0] });
    expect(figuresOf([measured, measure(planOf(wishScenario([10, 20], 25)))]).worstError).toBeNull();
  });
});
