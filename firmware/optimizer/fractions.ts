/** Fractions that count 1/ONE, and the logarithm and exponential, by integer steps alone. */
import { divide, truncate } from "./integer.ts";

/** 2^42, and its square root. */
export const ONE = 4398046511104;
const ROOT = 2097152;
/** ln 2, times ONE. */
export const LN_2 = 3048493539143;

/** value·part/ONE, to within 1. It is odd in each. The value and the result stay below 2^51. */
export function times(value: number, part: number): number {
  const valueHigh = truncate(value, ROOT);
  const valueLow = value - valueHigh * ROOT;
  const partHigh = truncate(part, ROOT);
  const partLow = part - partHigh * ROOT;
  const middle = valueHigh * partLow + valueLow * partHigh + truncate(valueLow * partLow, ROOT);
  return valueHigh * partHigh + divide(middle, ROOT);
}

/** part/whole, times ONE and rounded down, for 0 ≤ part ≤ whole < 2^45. Long division, 7 bits at a time. */
export function fraction(part: number, whole: number): number {
  let quotient = 0;
  let rest = part;
  for (let i = 0; i < 6; i++) {
    const digit = Math.floor((rest * 128) / whole);
    rest = rest * 128 - digit * whole;
    quotient = quotient * 128 + digit;
  }
  return quotient;
}

/** ln(value), times ONE, for an integer from 1 up. With value = m·2^k and z = (m − 1)/(m + 1), ln m = 2·atanh z. */
export function logarithm(value: number): number {
  let mantissa = value;
  let twos = 42;
  for (; mantissa < ONE; twos--) mantissa *= 2;
  for (; mantissa >= 2 * ONE; twos++) mantissa = Math.floor(mantissa / 2);
  const z = fraction(mantissa - ONE, mantissa + ONE);
  const square = times(z, z);
  let sum = 0;
  for (let odd = 25; odd > 0; odd -= 2) sum = divide(ONE, odd) + times(sum, square);
  return twos * LN_2 + times(2 * z, sum);
}

/** e^(power/ONE), to the nearest integer, or to 12 digits if it has more. The result stays below 2^52. */
export function exponential(power: number): number {
  let twos = Math.floor(power / LN_2);
  if (twos < -1) return 0;
  const rest = power - twos * LN_2;
  let sum = ONE;
  for (let order = 14; order > 0; order--) sum = ONE + divide(times(sum, rest), order);
  let divisor = 1;
  for (; twos > 42; twos--) sum *= 2;
  for (; twos < 42; twos++) divisor *= 2;
  return divide(sum, divisor);
}
