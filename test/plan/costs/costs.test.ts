import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { exponential, fraction, logarithm, ONE, times } from "../../../firmware/optimizer/fractions.ts";
import { simulate } from "../../../sim/run.ts";
import { scratchFile, sumkeep } from "../../support/cli.ts";
import { planOf } from "../../support/fleets/fleets.ts";
import { sum } from "../../support/paper-formulas.ts";

const fleet = (total, costs, limits = {}, rest = {}) => ({
  total,
  agents: costs.map((cost, i) => ({ id: `s${i}`, cost, ...limits })),
  ...rest,
});
const logs = (offset) => [1, 2, 5].map((weight) => ({ type: "log", weight, offset }));
const pieces = (...slopes) => ({
  type: "piecewise",
  points: [0, ...slopes].map((_, i) => [10 * i, 10 * sum(slopes.slice(0, i))]),
});
const kinked = [pieces(1, 4, 9), pieces(2, 3, 8), pieces(5, 6, 7)];
const within = { min: 0, max: 30 };

test.each([
  [
    "quartic",
    fleet(7, [
      { type: "quartic", weight: 1, center: 1 },
      { type: "quartic", weight: 8, center: 3 },
    ]),
    [3, 4],
  ],
  [
    "polynomial",
    fleet(
      9,
      [1, 4].map((k) => ({ type: "polynomial", coefficients: [5, 0, 0, k] })),
      within,
    ),
    [6, 3],
  ],
  ["log", fleet(13, logs(1), within), [1, 3, 9]],
  ["log at a limit", fleet(5, logs(3), within), [0, 1 / 7, 34 / 7]],
  ["log with its pole on the min", fleet(16, logs(0), { min: 0 }), [2, 4, 10]],
  ["log with no limits", fleet(46, logs(-10)), [12, 14, 20]],
  ["piecewise, on a slope", fleet(35, kinked, within), [15, 20, 0]],
  ["piecewise, with two on kinks", fleet(55, kinked, within), [20, 20, 15]],
  ["piecewise beside quadratic", fleet(12.5, [kinked[0], { type: "quadratic", a: 0.5 }], within), [10, 2.5]],
  ["log after a change", fleet(13, logs(1), within, { events: [{ atMs: 3000, total: 29 }] }), [3, 7, 19]],
  [
    "quartic after a change",
    fleet(
      7,
      [0, 1].map(() => ({ type: "quartic", weight: 1, center: 1 })),
      { min: 0, max: 9 },
      { events: [{ atMs: 3000, agent: "s1", cost: { type: "quartic", weight: 8, center: 3 } }] },
    ),
    [3, 4],
  ],
])("%s ends at its optimum", (_name, scenario, optimum) => {
  const result = simulate(planOf(scenario, { bits: 22 }));
  expect(result).toMatchObject({ status: "settled", failures: [], maxSumError: "0" });
  for (const [i, agent] of result.agents.entries()) {
    expect(agent.optimum).toBeCloseTo(optimum[i], 7);
    expect(Number(agent.setpoint)).toBeCloseTo(optimum[i], 2);
  }
  expect(simulate(planOf(scenario))).toMatchObject({ status: "settled", failures: [] });
});

test.each([
  [
    fleet(1, [{ type: "polynomial", coefficients: [0, 0, 0, 1] }], { min: -1, max: 3 }),
    /not convex: f″ is -6 at -1/,
  ],
  [
    fleet(1, [{ type: "polynomial", coefficients: [0, 0, 5.9, -4, 1] }], { min: -9, max: 9 }),
    /f″ is -0\.2 at 1,/,
  ],
  [fleet(1, [{ type: "quartic", weight: -1, center: 0 }]), /not convex: weight is -1/],
  [fleet(1, [pieces(2, 1)]), /slope falls from 2 to 1 at 10/],
  [fleet(1, [{ type: "log", weight: 1 }], { min: -1 }), /no value at or below 0/],
  [fleet(30, logs(-10)), /leaves "s0" no room above 10/],
  [
    fleet(0, logs(1), within, { protocol: { limits: { type: "barrier", shape: "log" } } }),
    /no room above 0, which under a barrier/,
  ],
  [fleet(1, logs(1), { coefficient: 0 }), /coefficient \(0\) must be above 0/],
  [
    fleet(
      9,
      [1, 9].map((b) => ({ type: "quadratic", a: 0, b })),
      within,
      { protocol: { limits: { type: "penalty", shape: "linear", c: 1 } } },
    ),
    /falls without end.*Raise the penalty's c/,
  ],
])("refuses %#", (scenario, reason) => {
  expect(() => planOf(scenario)).toThrow(reason);
});

test("a level that the planner chose is raised until nothing overflows; one that was given is refused", () => {
  const agents = [
    { id: "a0", cost: { type: "quadratic", a: 562, b: -11600 }, min: 0, max: 18.4 },
    {
      id: "a1",
      cost: {
        type: "piecewise",
        points: [
          [0, 0],
          [8, 8300],
          [20, 54700],
        ],
      },
      min: 0,
      max: 13.9,
    },
    { id: "a2", cost: { type: "quadratic", a: 0, b: 7160 }, min: 0, max: 12.2 },
    { id: "a3", cost: { type: "quadratic", a: 1590, b: 4920 }, min: 0, max: 17.9 },
    { id: "a4", cost: { type: "quartic", weight: 15.4, center: 2.19 }, min: 0, max: 14.3 },
    { id: "a5", cost: { type: "polynomial", coefficients: [0, -6890, 300, 0, 8.7] }, min: 0, max: 15.1 },
    { id: "a6", cost: { type: "quartic", weight: 16.9, center: 1.61 }, min: 0, max: 19.8 },
    { id: "a7", cost: { type: "log", weight: 35200, offset: 0 }, min: 0, max: 16.6, coefficient: 1.5 },
  ];
  const scenario = {
    total: 78.3,
    agents,
    protocol: { law: "node", map: { type: "saturation", level: 20000 } },
  };
  const plan = planOf(scenario);
  expect(simulate(plan)).toMatchObject({ status: "settled", failures: [] });
  expect(() => planOf(scenario, { bits: plan.bits + 4 })).toThrow(/overflow/);
});

test("with coefficients, limits and setpoints are in y, and shares in a·y", () => {
  const agents = [
    { id: "one", cost: { type: "quadratic", a: 1 }, min: 0, max: 16 },
    { id: "three", cost: { type: "quadratic", a: 1 }, min: 1, max: 7, coefficient: 3 },
  ];
  const file = scratchFile("s.json", { total: 25, agents });
  const setpoints = join(dirname(file), "setpoints.csv");
  const result = JSON.parse(sumkeep(["run", file, "--json", "--setpoints", setpoints]).stdout);
  expect(result.agents[1]).toMatchObject({ setpoint: "7", min: "1", max: "7", optimum: 21, at: "max" });
  expect(Number(result.agents[0].setpoint)).toBeCloseTo(4, 2);
  expect(sum(result.agents.map(({ share }) => Number(share)))).toBeCloseTo(25, 10);
});

describe("a gradient in TypeScript", () => {
  function runWith(source) {
    const costs = [1, Math.E].map((factor) => ({ type: "custom", file: "heat.ts", parameters: [factor] }));
    const file = scratchFile("s.json", fleet(5, costs, { min: 0, max: 5 }, { epsilon: 0.001 }));
    writeFileSync(join(dirname(file), "heat.ts"), source);
    return sumkeep(["run", file, "--json"]);
  }

  test("ends at its optimum", () => {
    const { stdout, status } = runWith(
      "export const gradient = (x: number, [k]: number[]): number => k * Math.exp(x);",
    );
    const result = JSON.parse(stdout);
    expect(status).toBe(0);
    expect(result.agents.map(({ setpoint }) => Number(setpoint).toFixed(2))).toEqual(["3.00", "2.00"]);
    expect(result.optimalCost).toBeCloseTo(2 * Math.exp(3) - 1 - Math.E, 6);
  });

  test.each([
    ["export const gradient = (x: number) => Math.sin(x);", /not convex: its gradient falls near 1\.5/],
    ["export const gradient = (x: number) => Math.log(x);", /gradient\(0\) is -Infinity/],
    ["export const slope = 1;", /must export a function gradient/],
    ["export const gradient = (x: number) =>", /heat\.ts, line 1/],
  ])("is refused: %s", (source, reason) => {
    expect(runWith(source)).toMatchObject({ status: 2, stderr: expect.stringMatching(reason) });
  });
});

describe("a board's fractions", () => {
  const holds = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 2000 });
  const upTo = (bits) =>
    fc
      .tuple(fc.bigInt(1n, 2n ** BigInt(bits) - 1n), fc.nat(bits - 1))
      .map(([value, shift]) => Number(value >> BigInt(shift)) || 1);

  test("times is within 1 of the exact product, and odd", () => {
    holds(upTo(50), upTo(43), (value, part) => {
      expect(
        Math.abs(Number(BigInt(times(value, part)) * BigInt(ONE) - BigInt(value) * BigInt(part))),
      ).toBeLessThanOrEqual(ONE);
      expect(times(-value, part) + times(value, part)).toBe(0);
    });
  });

  test("fraction is the exact quotient, rounded down", () => {
    holds(upTo(45), upTo(45), (one, other) => {
      const [part, whole] = [Math.min(one, other), Math.max(one, other)];
      expect(BigInt(fraction(part, whole))).toBe((BigInt(part) * BigInt(ONE)) / BigInt(whole));
    });
  });

  test("the logarithm and the exponential have 10 digits", () => {
    holds(upTo(50), (value) => {
      expect(logarithm(value) / ONE).toBeCloseTo(Math.log(value), 10);
      expect(Math.abs(exponential(Math.round(Math.log(value) * ONE)) - value)).toBeLessThanOrEqual(
        value * 1e-10,
      );
    });
  });
});
