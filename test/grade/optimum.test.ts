import { describe, expect, test } from "vitest";
import { isOptimal } from "../../grade/optimality.ts";
import { optimumOf, statedOptimumOf } from "../../grade/optimum.ts";
import { closeIn } from "../../grade/price-search.ts";
import { problemOf } from "../../plan/problem/problem.ts";
import { parseScenario } from "../../scenario/load.ts";
import { answerKey, costOf } from "../support/answer-key.ts";
import { convexFleet } from "../support/fleets/convex-fleets.ts";
import { planOf } from "../support/fleets/fleets.ts";

const line = (b) => ({ type: "quadratic", a: 0, b });
const bowl = (a, b = 0) => ({ type: "quadratic", a, b });
const quartic = (weight, center) => ({ type: "quartic", weight, center });
const log = (weight, offset = 0) => ({ type: "log", weight, offset });
const fleet = (total, ...agents) => ({
  total,
  agents: agents.map(([cost, min, max], i) => ({ id: `a${i}`, cost, min, max })),
});
const problem = (...fields) => problemOf(parseScenario(fleet(...fields)));

test("on 1,000 generated fleets, the optimum is the answer key's", () => {
  for (let seed = 0; seed < 1000; seed++) {
    const scenario = convexFleet(seed);
    const { shares, cost } = optimumOf(problemOf(parseScenario(scenario)));
    const best = answerKey(scenario).cost;
    const worst = Math.max(Math.abs(cost / best - 1), Math.abs(costOf(scenario, shares) / best - 1));
    expect(worst, `seed ${seed}`).toBeLessThan(1e-9);
  }
});

test.each([
  ["a flat cost without limits takes what is left", problem(10, [line(4)], [bowl(1)]), [8, 2], 4],
  ["equal flat costs without limits share alike", problem(10, [line(3)], [line(3)]), [5, 5], 3],
  ["a flat cost of nothing", problem(10, [line(0), 0], [bowl(1, -4)]), [8, 2], 0],
  ["flat bottoms at a price of 0", problem(10, [quartic(1, 3)], [quartic(5, 7)]), [3, 7], 0],
  ["limits far beyond any share", problem(3, [quartic(1, 0), "-1e39", "1e39"], [bowl(1)]), [1, 2], 4],
  ["a pole on a limit", problem(9, [log(1), 0], [log(2)]), [3, 6], -1 / 3],
  ["a total that is the sum of the mins", problem(3, [bowl(1), 1], [bowl(1), 2]), [1, 2], 2],
  ["a total that is the sum of the maxes", problem(3, [bowl(1), 0, 1], [bowl(1), 0, 2]), [1, 2], 4],
  ["a total of nothing", problem(0, [bowl(1)], [quartic(1, 0)]), [0, 0], 0],
  ["a tiny price", problem(3, [bowl(1e-90)], [bowl(2e-90)]), [2, 1], 4e-90],
  ["a huge price", problem(3, [bowl(1e90)], [bowl(2e90)]), [2, 1], 4e90],
])("%s", (_, given, shares, price) => {
  const found = optimumOf(given);
  expect([...found.shares]).toEqual(shares.map((share) => expect.closeTo(share, 9)));
  expect(Math.abs(found.price - price)).toBeLessThanOrEqual(1e-12 * Math.abs(price) || 1e-40);
});

test("the planner's stand-ins for missing limits play no part", () => {
  const plan = planOf(fleet(10, [bowl(1)], [bowl(1, -8), 0]));
  plan.problem.lower[0] = 4;
  plan.problem.upper[1] = 5;
  expect([...statedOptimumOf(plan).shares]).toEqual([expect.closeTo(3, 9), expect.closeTo(7, 9)]);
});

test.each([
  ["the cost falls without end", problem(10, [line(1)], [line(2)])],
  ["the least cost is never reached", problem(10, [line(0)], [log(1), 0])],
  ["no share has a finite cost", problem(0, [log(1), 0, 5], [bowl(1), 0])],
  ["a cost is not convex", { ...problem(10, [bowl(1), 0], [bowl(1), 0]), costs: [bowl(-1), bowl(1, -30)] }],
])("it is unknown where %s", (_, given) => {
  const { shares, price, cost } = optimumOf(given);
  expect([...shares, price, cost]).toEqual([Number.NaN, Number.NaN, Number.NaN, Number.NaN]);
});

describe("the optimality conditions", () => {
  const given = problem(12, [bowl(1)], [bowl(1)], [line(1), 0, 2], [line(20), 0, 2]);

  test.each([
    ["the optimum", [5, 5, 2, 0], 10, true],
    ["shares that are off by a hundred-thousandth", [5.00005, 4.99995, 2, 0], 10, false],
    ["another price", [5, 5, 2, 0], 10.0001, false],
    ["another total", [5.0001, 5.0001, 2, 0], 10.0002, false],
    ["a share above its max", [4.5, 4.5, 3, 0], 9, false],
    ["a share below its min", [5.5, 5.5, 2, -1], 11, false],
    ["a cheap agent short of its max", [5.5, 5.5, 1, 0], 11, false],
    ["a dear agent above its min", [4.5, 4.5, 2, 1], 9, false],
  ])("judge %s", (_, shares, price, verdict) => {
    expect(isOptimal(given, Float64Array.from(shares), price)).toBe(verdict);
  });
});

test.each([
  ["a line", (price) => price - 30.1, 10],
  ["a curve", (price) => Math.cbrt(price) - 3.1, 16],
  ["a jump", (price) => (price >= 30.1 ? 1 : -1), 60],
  ["a jump at zero", (price) => (price >= 0 ? 1 : -1), 12],
])("the price of %s takes few passes", (_, excessAt, most) => {
  const tried = [];
  closeIn((price) => excessAt(tried[tried.push(price) - 1]), 10);
  expect(tried.length).toBeLessThanOrEqual(most);
  const above = Math.min(...tried.filter((price) => excessAt(price) >= 0));
  const below = Math.max(...tried.filter((price) => excessAt(price) < 0));
  expect(above - below).toBeLessThan(1e-13);
});
