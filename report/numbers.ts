/** Figures as a person reads them. Nothing here depends on the locale. */
import Big from "big.js";
import type { Amount } from "../scenario/scenario.ts";

/** Stands for a figure that needs an optimum which could not be verified. */
export const UNKNOWN = "unknown";

/** Puts commas in the whole part of a plain decimal. */
export function grouped(decimal: Amount | number): string {
  return String(decimal).replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

/** To `digits` significant digits, but a whole part is kept whole; the very large and small get an exponent. */
export function figure(value: number | null, digits = 4): string {
  if (value === null) return UNKNOWN;
  if (Number.isNaN(value)) return "undefined";
  if (!Number.isFinite(value)) return value > 0 ? "∞" : "-∞";
  const size = Math.abs(value);
  if (size === 0) return "0";
  if (size >= 1e12 || size < 1e-5) return exponential(value, digits);
  return grouped(size >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)));
}

/** An exact amount cut to `digits`, with its whole part kept. It never reads as more than it is. */
export function cut(amount: Amount | Big, digits: number): string {
  const value = new Big(amount);
  const rounding = value.lt(0) ? Big.roundUp : Big.roundDown;
  return grouped(value.round(Math.max(0, digits - 1 - value.e), rounding).toFixed());
}

export function exponential(value: number, digits: number): string {
  return Number(value.toPrecision(digits)).toExponential().replace("e+", "e");
}

/** Two figures with enough digits that the greater looks greater. */
export function apart(one: number, other: number, least = 3): [string, string] {
  let digits = least;
  while (digits < 15 && one !== other && figure(one, digits) === figure(other, digits)) digits++;
  return [figure(one, digits), figure(other, digits)];
}

export function counted(count: number, noun: string): string {
  return `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function withUnit(text: string, unit?: string): string {
  return unit && text !== UNKNOWN ? `${text} ${unit}` : text;
}

export function bytes(count: number): string {
  const units = ["B", "kB", "MB", "GB", "TB"];
  const power = units.findIndex((_, i) => count < 999.5 * 1000 ** i || i === units.length - 1);
  return `${figure(count / 1000 ** power, 3)} ${units[power]}`;
}

export function duration(ms: number): string {
  if (ms < 1000) return `${figure(ms, 3)} ms`;
  if (ms < 600_000) return `${figure(ms / 1000, 3)} s`;
  return ms < 7_200_000 ? `${figure(ms / 60_000, 3)} min` : `${figure(ms / 3_600_000, 3)} h`;
}

/** Decimals for a column: four digits of its largest amount and three of its median, but none that all lack. */
export function columnDecimals(amounts: Amount[]): number {
  const values = amounts.map((amount) => new Big(amount)).filter((value) => !value.eq(0));
  if (values.length === 0) return 0;
  const powers = values.map((value) => value.e).sort((one, other) => other - one);
  const [largest, median] = [powers[0], powers[powers.length >> 1]];
  const wanted = Math.max(3 - largest, Math.min(2 - median, 6 - largest));
  return Math.max(0, Math.min(wanted, Math.max(...values.map((value) => value.c.length - 1 - value.e))));
}

export function fixed(value: Amount | number | null, decimals: number): string {
  if (value === null || (typeof value === "number" && !Number.isFinite(value))) return figure(value);
  return grouped(new Big(value).round(decimals).toFixed(decimals));
}
