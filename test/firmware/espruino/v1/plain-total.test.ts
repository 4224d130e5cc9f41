import fc from "fast-check";
import { expect, test } from "vitest";
import { parseUnits } from "../../../../firmware/espruino/v1/plain-total.ts";
import { toUnits } from "../../../../scenario/amounts.ts";

test("a plain decimal is rounded down exactly as big.js does it", () => {
  const decimal = fc.stringMatching(/^-?\d{1,8}(\.\d{1,20})?$/);
  fc.assert(
    fc.property(decimal, fc.integer({ min: -4, max: 6 }), (text, decimals) => {
      expect(parseUnits(text, decimals)).toBe(toUnits(text, decimals, "down"));
    }),
    { seed: 7, numRuns: 2000 },
  );
});

test.each([
  ["0.29", 29],
  [" 32\r\n", 3200],
  [".5", 50],
  ["5.", 500],
])("%j is %i hundredths", (text, units) => {
  expect(parseUnits(text, 2)).toBe(units);
});

test.each([
  "",
  " ",
  "-",
  ".",
  "1e3",
  "0x10",
  "1,5",
  "1.2.3",
  "3 2",
  "32 A",
  "--1",
  "NaN",
  "unavailable",
  '{"a":1}',
  "1.00x",
])("%j is no total", (text) => {
  expect(parseUnits(text, 2)).toBeUndefined();
});
