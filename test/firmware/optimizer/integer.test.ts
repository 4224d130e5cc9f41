import Big from "big.js";
import fc from "fast-check";
import { expect, test } from "vitest";
import { divide, scale, truncate } from "../../../firmware/optimizer/integer.ts";
import { ratioOf } from "../../../plan/numerics/ratio.ts";
import { toAmount, toUnits } from "../../../scenario/amounts.ts";

const Exact = Big();
Exact.DP = 40;
const seeded = { seed: 1, numRuns: 2000 };
const within = (most) => fc.integer({ min: -most, max: most });
const upTo = (most) => fc.oneof(fc.integer({ min: 1, max: 20 }), fc.integer({ min: 1, max: most }));
const rounded = (big, mode) => Number(big.round(0, mode)) + 0;

test("divide rounds as big.js does, halves away from zero", () => {
  fc.assert(
    fc.property(within(2 ** 52), upTo(2 ** 52), (value, divisor) => {
      expect(divide(value, divisor)).toBe(rounded(Exact(value).div(divisor), Big.roundHalfUp));
    }),
    seeded,
  );
});

test("truncate rounds as big.js does, toward zero", () => {
  fc.assert(
    fc.property(within(2 ** 53 - 1), upTo(2 ** 52), (value, divisor) => {
      expect(truncate(value, divisor)).toBe(rounded(Exact(value).div(divisor), Big.roundDown));
    }),
    seeded,
  );
});

test("scale is exact, and odd, for products far beyond 2^53", () => {
  fc.assert(
    fc.property(
      within(2 ** 44),
      upTo(2 ** 28),
      fc.integer({ min: 2 ** 20, max: 2 ** 24 }),
      (value, rise, run) => {
        expect(scale(value, rise, run)).toBe(rounded(Exact(value).times(rise).div(run), Big.roundHalfUp));
        expect(scale(-value, rise, run) + scale(value, rise, run)).toBe(0);
      },
    ),
    seeded,
  );
});

test("the planner's ratios stay within what scale can multiply exactly", () => {
  const slope = fc.double({ min: 1e-6, max: 1e3, noNaN: true });
  fc.assert(
    fc.property(slope, upTo(2 ** 40), (value, reach) => {
      const [rise, run] = ratioOf(value, reach);
      expect(scale(reach, rise, run)).toBe(rounded(Exact(reach).times(rise).div(run), Big.roundHalfUp));
    }),
    seeded,
  );
  expect(ratioOf(0.075, 2 ** 30)).toEqual([3, 40]);
});

test("amounts pass to units and back unchanged, and never with an exponent", () => {
  fc.assert(
    fc.property(within(2 ** 52), fc.integer({ min: -25, max: 25 }), (units, decimals) => {
      const amount = toAmount(units, decimals);
      expect(amount).toMatch(/^-?\d+(\.\d+)?$/);
      expect(toUnits(amount, decimals, "down")).toBe(units + 0);
    }),
    seeded,
  );
});

test("amounts round up and down along the number line, on both sides of zero", () => {
  const both = (amount) => [toUnits(amount, 1, "down"), toUnits(amount, 1, "up")];
  expect([both("1.25"), both("-1.25"), both("-0.01")]).toEqual([
    [12, 13],
    [-13, -12],
    [-1, 0],
  ]);
});
