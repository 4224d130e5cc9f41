// Version 2 with no option, judged by the answer key. bench/accuracy.ts does the same on many more fleets.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { simulate } from "../../../sim/run.ts";
import { convexFleet, strictFleet } from "../../support/fleets/convex-fleets.ts";
import { planOf } from "../../support/fleets/fleets.ts";
import { judge } from "../../support/judge.ts";
import { sharedFile } from "../../support/shared.ts";

const read = (path) => JSON.parse(readFileSync(path, "utf8"));

function expectSolved(scenario, name) {
  const result = simulate(planOf({ version: 2, ...scenario }), { rounds: 5000 });
  expect(result, name).toMatchObject({ failures: [], warnings: [], maxSumError: "0" });
  expect(judge(scenario, result), name).toMatchObject({ isRight: true, hasWrongOptimum: false });
  return result;
}

test.for([
  ["wrong-optimum", -53.68243],
  ["quartic-beside-flat", 1632.512],
  ["steep-beside-flat", 3.750062],
  ["two-linear", 5],
  ["no-min", 1201.7],
  ["piecewise-no-max", 1000],
  ["bounded-quartic", 522801.7],
  ["three-quadratics", -50498.75],
  ["refused", 126.9958],
])("%s reaches its optimal cost", ([name, best], context) => {
  const { optimalCost, rounds } = expectSolved(
    read(sharedFile(context, `cases/accuracy/${name}.json`)),
    name,
  );
  expect(optimalCost / best).toBeCloseTo(1, 6);
  expect(rounds).toBeLessThan(100);
});

const square = (a, b, limits) => ({ cost: { type: "quadratic", a, b }, ...limits });
const quartic = (weight, center, limits) => ({ cost: { type: "quartic", weight, center }, ...limits });
const kinked = (knee, first, second, limits) => ({
  cost: { type: "piecewise", points: [0, 1, 2].map((k) => [k * knee, knee * [0, first, first + second][k]]) },
  ...limits,
});

test.each([
  ["linear costs far apart", 300, [square(0, 0.02, { min: 0 }), square(0, 700, { min: 0 })], 6],
  ["kinks with no max", 45, [kinked(10, 3, 9, { min: 0 }), kinked(30, 1, 12, { min: 0 })], 105],
  [
    "a steep cost beside flat ones",
    80,
    [square(200, 0, { min: 1 }), square(0.002, 0), square(0.002, 0)],
    206.241,
  ],
  [
    "a quartic beside a flat cost",
    400,
    [quartic(30, 50, { min: 0, max: 300 }), square(0.0001, 0, { max: 349 })],
    42.1801,
  ],
  ["a trade far beyond the total", 10, [square(0.001, 0), square(0.001, -10, { min: 0 })], -12549.95],
])("%s", (name, total, agents, best) => {
  const { cost } = expectSolved(
    { total, agents: agents.map((agent, i) => ({ id: `a${i}`, ...agent })) },
    name,
  );
  expect(Math.abs(cost / best - 1)).toBeLessThan(1e-4);
});

const CODERS = [
  ["the planner's own coder", {}, 25],
  ["the uniform map", { protocol: { map: { type: "uniform" } } }, 8],
  ["two bits", { protocol: { map: { type: "adaptive" } } }, 4],
  ["one bit", { channel: { bits: 1 } }, 4],
];

/** The first fleets that are small enough to plan in a moment. */
function smallFleets(count, draw) {
  const fleets = [];
  for (let seed = 0; fleets.length < count; seed++)
    if (draw(seed).agents.length <= 10) fleets.push([seed, draw(seed)]);
  return fleets;
}

test.each(CODERS)("generated fleets fall silent at the default accuracy under %s", (_, rest, count) => {
  for (const [seed, fleet] of smallFleets(count, convexFleet))
    expectSolved({ ...fleet, ...rest }, `seed ${seed}`);
});

test.each(CODERS)("generated fleets rest within the ε asked for under %s", (_, rest, count) => {
  let nearest = 0;
  for (const [seed, fleet] of smallFleets(count, strictFleet)) {
    const epsilon = fleet.total / 10 ** (2 + (seed % 3));
    const plan = planOf({ version: 2, ...fleet, ...rest, epsilon });
    const result = simulate(plan, { rounds: 5000 });
    const { error } = judge(fleet, result);
    expect(result.failures, `seed ${seed}`).toEqual([]);
    expect(plan.epsilon, `seed ${seed}`).toBeLessThanOrEqual(epsilon);
    expect(error, `seed ${seed}`).toBeLessThanOrEqual(Math.min(plan.epsilon, result.epsilon));
    nearest = Math.max(nearest, error / result.epsilon);
  }
  // A bound that is far too wide would hold as well.
  expect(nearest).toBeGreaterThan(0.05);
});

test("the CPU example is within 0.01% after 12 rounds", () => {
  const scenario = read(fileURLToPath(new URL("../../../examples/cpu.json", import.meta.url)));
  const result = simulate(planOf(scenario), { rounds: 12 });
  expect([result.rounds, result.setpointSum]).toEqual([12, "563"]);
  expect(judge(scenario, result).gap).toBeLessThan(1e-4);
});

test.each([
  ["a price far from the median gradient at the start", 3_000_026],
  ["other totals that rest only at a looser accuracy", 3_000_914],
])("a fleet with %s is solved", (name, seed) => {
  expectSolved(convexFleet(seed), name);
});

test.each([
  ["the price", 1, {}, "levels that are fine enough for shares so far out do not reach the price"],
  ["a share", 37, { channel: { bits: 1 } }, "its share would go further than a board's integers can follow"],
])("an ε is refused where %s lies beyond the ranges that it allows", (_, seed, rest, reason) => {
  const plan = () =>
    planOf(strictFleet(seed, { version: 2, epsilon: seed === 1 ? 0.0074 : 0.00066, ...rest }));
  expect(plan).toThrow(new RegExp(`agents\\[\\d+\\]\\.max: "a\\d+" has no max, and ${reason}\\. Raise ε`));
});

test("a plan that is known to miss says so before any run, and the run fails", () => {
  const agents = [
    { id: "keen", cost: { type: "log", weight: 1e6, offset: 1 }, min: 0 },
    { id: "deep", cost: { type: "quadratic", a: 0, b: -1e-9 } },
    { id: "steep", cost: { type: "quadratic", a: 1e3 }, min: 0, max: 1 },
  ];
  const plan = planOf({ version: 2, total: 1, agents });
  expect(plan.warnings).toEqual([expect.stringMatching(/"keen" has no max, .* rest away from the optimum/)]);
  expect(simulate(plan).failures).toEqual([expect.stringMatching(/^The cost is [\d.]+% above the optimum/)]);
});
