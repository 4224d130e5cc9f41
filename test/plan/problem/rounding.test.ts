import { expect, test } from "vitest";
import { Random } from "../../../plan/numerics/random.ts";
import { withRoundingMended } from "../../../plan/problem/rounding.ts";
import { parseScenario } from "../../../scenario/load.ts";
import { simulate } from "../../../sim/run.ts";
import { scratchFile, sumkeep } from "../../support/cli.ts";
import { convexFleet } from "../../support/fleets/convex-fleets.ts";
import { planOf } from "../../support/fleets/fleets.ts";

const points = (text) => ({ type: "piecewise", points: text.split(", ").map((pair) => pair.split(" ")) });
const powers = (text) => ({ type: "polynomial", coefficients: text.split(" ") });
const beside = (cost, fields = {}, rest = {}) => ({
  total: 10,
  agents: [
    { id: "typed", cost, min: 0, max: 10, ...fields },
    { id: "plain", cost: { type: "quadratic", a: 1 }, min: 0, max: 10 },
  ],
  ...rest,
});
const THIRDS = points("0 0, 3.33333 23.80952, 6.66667 47.61905, 10 71.42857");
const WARNING = expect.stringMatching(
  /the cost of "typed" is convex only to within the rounding of its digits/,
);

test.each([
  ["a straight line cut in thirds", THIRDS],
  ["one whose costs alone are rounded", points("0 0, 1 3.333, 2 6.667, 3 10")],
  ["one in whole numbers", points("0 0, 3 3333, 6 6667, 9 10000")],
  ["one with exponents", points("0 0, 1 3.333e0, 2 6.667E+0, 3 1.000e1")],
  ["(x − 4/3)⁴ multiplied out", powers("3.1605 -9.4815 10.666 -5.3334 1")],
  ["a cubic that straightens at its max", powers("0 1 2.000 -0.06667")],
])("%s runs, with a warning", (_, cost) => {
  const result = simulate(planOf(beside(cost)));
  expect(result).toMatchObject({ status: "settled", warnings: [WARNING] });
  expect(result.optimalCost).not.toBeNull();
});

test.each([
  ["short numbers", points("0 0, 1 300, 2 599")],
  ["a fall beyond the last digit", points("0 0, 1 3.333, 2 6.669, 3 10.000")],
  ["zeros that were typed", points("0 0, 1 3.33300, 2 6.66700, 3 10.00000")],
  ["a short number among long ones", points("0 0, 1 3.34, 2 6.666667, 3 10")],
  ["a large fixed cost", points("0 1000, 1 1002, 2 1003")],
  ["whole shares", points("1000 0, 2000 1000.001, 3000 1999.801")],
  ["points out of order", points("0 0, 2.0001 2.0001, 2.0000 2.0000")],
  ["a cubic that bends down before its max", powers("0 1 2.000 -0.06680")],
  ["a cubic with zeros that were typed", powers("0 1 2.000000 -0.06667000")],
  ["a short coefficient beside a long one", powers("0 1 2.125 -0.1")],
])("%s: still not convex", (_, cost) => {
  expect(() => planOf(beside(cost))).toThrow('the cost of "typed" is not convex');
});

test("under a coefficient, and in an event", () => {
  expect(planOf(beside(THIRDS, { coefficient: 0.7 })).warnings).toEqual([WARNING]);
  const events = [{ atMs: 1, agent: "typed", cost: THIRDS }];
  expect(planOf(beside(points("0 0, 5 5, 10 20"), {}, { events })).warnings).toEqual([WARNING]);
});

test("a cost that the planner takes as it is stays as it is", () => {
  const convexFromItsStep = beside(powers("0 1 -3.0001 1.0000"), { min: 1, step: 2 });
  for (const scenario of [
    convexFromItsStep,
    ...Array.from({ length: 100 }, (_, seed) => convexFleet(seed)),
  ]) {
    const loaded = parseScenario(scenario);
    expect(withRoundingMended(loaded)).toBe(loaded);
  }
});

test("any convex cost that is printed with 5 to 9 digits is taken, and hardly changed", () => {
  const random = new Random(1);
  let mended = 0;
  for (let trial = 0; trial < 300; trial++) {
    const digits = random.integer(5, 9);
    const typed = (value) => value.toPrecision(digits);
    const [slope, center] = [10 ** random.between(-2, 3), random.between(1, 9)];
    const shares = [0, 1, 2, 3, 4].map((i) => 2 * i + random.next());
    const terms = [center ** 4, -4 * center ** 3, 6 * center ** 2, -4 * center, 1].map(
      (term) => term * slope,
    );
    const cost =
      trial % 2
        ? { type: "piecewise", points: shares.map((x) => [typed(x), typed(slope * x)]) }
        : { type: "polynomial", coefficients: terms.map(typed) };
    const { warnings, problem } = planOf(beside(cost));
    mended += warnings.length;
    for (const [power, term] of problem.costs[0].coefficients?.entries() ?? [])
      expect(Number(typed(term))).toBeCloseTo(
        Number(typed(terms[power])),
        digits - 2 - Math.log10(Math.abs(term)),
      );
  }
  expect(mended).toBeGreaterThan(150);
});

const matpower = (costs) => `mpc.bus = [1 3 12];
mpc.gen = [1 0 0 0 0 1 100 1 10 0; 1 0 0 0 0 1 100 1 10 0];
mpc.gencost = [1 0 0 4 ${costs}; 1 0 0 4 0 0 4 8 8 40 10 70];`;

test("a MATPOWER case is judged by its own digits, in run and in sweep", () => {
  const file = scratchFile("case.m", matpower("0 0 1 3.333 2 6.667 3 10.000"));
  for (const command of [["run"], ["sweep", "--seeds", "2", "--workers", "1"]]) {
    const { status, stdout, stderr } = sumkeep([...command, file]);
    expect([status, stdout + stderr]).toEqual([0, expect.stringContaining('"g1" is convex only to within')]);
  }
  const exact = scratchFile("case.m", matpower("0 0 1 3.33300 2 6.66700 3 10.00000"));
  expect(sumkeep(["run", exact]).stderr).toContain('"g1" is not convex');
});
