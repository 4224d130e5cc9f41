import fc from "fast-check";
import { expect, test } from "vitest";
import { toAmount, toUnits } from "../../scenario/amounts.ts";

const seeded = { seed: 11, numRuns: 1000 };
const withSign = (digits) => fc.tuple(fc.constantFrom(1n, -1n), digits).map(([sign, size]) => sign * size);

/** Digits of any length, often a hair from a round number, where a double would lose the hair. */
const digits = withSign(
  fc
    .tuple(fc.bigInt(0n, 99_999n), fc.bigInt(0n, 20n), fc.bigInt(0n, 9n))
    .map(([head, zeros, hair]) => head * 10n ** zeros + hair),
);

/** value / 10^places, by moving the point in its text. */
function written(value, places) {
  if (places <= 0) return `${value * 10n ** BigInt(-places)}`;
  const text = `${value < 0n ? -value : value}`.padStart(places + 1, "0");
  return `${value < 0n ? "-" : ""}${text.slice(0, -places)}.${text.slice(-places)}`.replace(/\.?0*$/, "");
}

test("an amount of any length is rounded to units as whole-number division does it", () => {
  const places = fc.integer({ min: 0, max: 24 });
  fc.assert(
    fc.property(digits, places, places, (value, typed, dropped) => {
      const divisor = 10n ** BigInt(dropped);
      const [whole, rest] = [value / divisor, value % divisor];
      const units = ["down", "up"].map((way) => toUnits(written(value, typed), typed - dropped, way));
      expect(units).toEqual([Number(whole - BigInt(rest < 0n)), Number(whole + BigInt(rest > 0n))]);
    }),
    seeded,
  );
});

test("units are written with every digit", () => {
  const units = fc.oneof(fc.bigInt(-9999n, 9999n), withSign(fc.bigInt(2n ** 52n, 2n ** 53n)));
  fc.assert(
    fc.property(units, fc.integer({ min: -25, max: 25 }), (value, decimals) => {
      expect(toAmount(Number(value), decimals)).toBe(written(value, decimals));
    }),
    seeded,
  );
});
