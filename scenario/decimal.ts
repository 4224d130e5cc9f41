import Big from "big.js";
import type { Amount } from "./scenario.ts";
import { MAX_AMOUNT_DIGITS } from "./size-limits.ts";

/** A number as programs write it: 12, -0.5, .5, 1e3. */
export const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;

/** The exact value of text that matches DECIMAL, or undefined if it would take too many digits. */
export function toAmount(text: string): Amount | undefined {
  const value = new Big(text.replace(/^\+/, ""));
  const decimals = value.c.length - 1 - value.e;
  if (value.e >= MAX_AMOUNT_DIGITS || decimals > MAX_AMOUNT_DIGITS) return undefined;
  return value.c[0] === 0 ? "0" : value.toFixed();
}

/** A float where it gives back the same spelling, since that takes less memory; otherwise the text. */
export function keepSpelling(text: string): number | string {
  const value = Number(text);
  return Number.isFinite(value) && String(value) === text ? value : text;
}
