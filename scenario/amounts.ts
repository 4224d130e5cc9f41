/** Exact conversion between typed decimals and share units. A unit is 10^−decimals. */
import Big from "big.js";
import type { Amount } from "./scenario.ts";

export type Rounding = "down" | "up" | "nearest";

/** A double tells apart all decimals of this many digits, and is far quicker than a Big. */
const DOUBLE_DIGITS = 15;

export function toUnits(amount: Amount, decimals: number, rounding: Rounding): number {
  const units = Number(`${amount}e${decimals}`);
  if (amount.length <= DOUBLE_DIGITS && Number.isInteger(units)) return units + 0;
  const scaled = new Big(amount).times(`1e${decimals}`);
  if (rounding === "nearest") return Number(scaled.round(0, Big.roundHalfUp)) + 0;
  const awayFromZero = (rounding === "up") === scaled.gt(0);
  return Number(scaled.round(0, awayFromZero ? Big.roundUp : Big.roundDown)) + 0;
}

export function toAmount(units: number, decimals: number): Amount {
  const text = String(Number(`${units}e${-decimals}`));
  if (String(units).length <= DOUBLE_DIGITS && /^[-.\d]+$/.test(text)) return text;
  return new Big(units + 0).times(`1e${-decimals}`).toFixed();
}

/** The fewest decimals that hold an amount: 2 for 0.25, −3 for 7000, and −Infinity for 0. */
export function decimalsOf(amount: Amount): number {
  const big = new Big(amount);
  return big.c[0] === 0 ? -Infinity : big.c.length - 1 - big.e;
}

export function sumOf(amounts: Iterable<Amount>): Big {
  let sum = new Big(0);
  for (const amount of amounts) sum = sum.plus(amount);
  return sum;
}

/** 10^exponent, correctly rounded, which `**` does not promise. */
export function powerOfTen(exponent: number): number {
  return Number(`1e${exponent}`);
}
