/** How far from the optimum a fleet can come to rest; docs/maths.md derives the bounds. */
import { LEVEL } from "../firmware/layout.ts";
import { DEAD_BAND } from "../firmware/limits/hard.ts";
import { costAt } from "./problem.ts";
import type { Ranges } from "./ranges.ts";

/** With no accuracy given, the cost and the sum of the setpoints are to be this close, relatively. */
export const DEFAULT_TOLERANCE = 1e-4;

/** At rest a gradient is within this many levels of the common symbol: the hold, and room for rounding. */
export const REST_LEVELS = 1.02;

/** How far from a limit an agent that rests at it can be. */
export function limitSlack(q: number, stiffness: number): number {
  return (((DEAD_BAND + 1) / LEVEL) * q) / stiffness;
}

/** 2v: the least f″ of any agent that can move. */
export function leastCurvatureOf({ bounded, leastCurvature }: Ranges): number {
  return leastCurvature.reduce(
    (least, value, i) => (bounded.lower[i] < bounded.upper[i] ? Math.min(least, value) : least),
    Infinity,
  );
}

/**
 * ε, for gradients within `levels`·q of one value and `limited` agents resting at a limit:
 *
 *     √n·levels·q/(2v) + √(k² + k)·slack
 *
 * Null unless every cost is strongly convex.
 */
export function epsilonOf(
  ranges: Ranges,
  q: number,
  stiffness: number,
  limited: number,
  levels: number,
): number | null {
  const curvature = leastCurvatureOf(ranges);
  if (curvature === 0) return null;
  const count = ranges.leastCurvature.length;
  return (
    (Math.sqrt(count) * levels * q) / curvature +
    Math.sqrt(limited * (limited + 1)) * limitSlack(q, stiffness)
  );
}

/** A size for the optimal cost that does not need the optimum: a small part of the cost at the start. */
export function costScaleOf(ranges: Ranges, start: Float64Array): number {
  const price = Math.max(...ranges.prices.map(Math.abs));
  const curvature = ranges.mostCurvature.reduce((most, value) => Math.max(most, value), 0);
  const swing = ranges.span * (price || curvature * ranges.span || 1);
  return Math.max(Math.abs(costAt(ranges.bounded, start)) / 10, swing / 1000);
}

/** Whether a fleet at rest under this q is sure to be within the default tolerance. */
export function meetsDefault(ranges: Ranges, q: number, stiffness: number, costScale: number): boolean {
  const { bounded, leastCurvature } = ranges;
  const off = REST_LEVELS * q;
  const shortfall = ranges.limited * limitSlack(q, stiffness);
  let gap = shortfall * Math.max(...ranges.prices.map(Math.abs));
  for (let i = 0; i < leastCurvature.length; i++) {
    gap += off * Math.min(bounded.upper[i] - bounded.lower[i], off / (2 * leastCurvature[i]));
  }
  const amountScale = Math.max(Math.abs(bounded.total), ranges.span / 100);
  return gap <= DEFAULT_TOLERANCE * costScale && shortfall <= DEFAULT_TOLERANCE * amountScale;
}
