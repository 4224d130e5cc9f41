/** How far from the optimum a fleet can come to rest; docs/maths.md derives the bounds. */
import type { Ranges } from "../problem/ranges.ts";

/** With no accuracy given, the cost and the sum of the setpoints are to be this close, relatively. */
export const DEFAULT_TOLERANCE = 1e-4;

/** With no ε given, what chatters by nature may do so over this part of its range. */
export const CHATTER = 1e-3;

/** At rest a gradient is within this many levels of the common symbol: the hold, and room for rounding. */
export const REST_LEVELS = 1.02;

/** 2v: the least f″ of any agent that can move. */
export function leastCurvatureOf({ bounded, leastCurvature }: Ranges): number {
  return leastCurvature.reduce(
    (least, value, i) => (bounded.lower[i] < bounded.upper[i] ? Math.min(least, value) : least),
    Infinity,
  );
}

/**
 * ε, for n gradients within r = `levels`·q of one value, and k agents that rest up to a slack from where they should be:
 *
 *     √n·r/(2v) + √(k² + k)·slack
 *
 * Null unless every cost is strongly convex.
 */
export function epsilonFrom(
  count: number,
  levels: number,
  q: number,
  curvature: number,
  loose: number,
  slack: number,
): number | null {
  if (curvature === 0 || levels === Infinity) return null;
  return (Math.sqrt(count) * levels * q) / curvature + Math.sqrt(loose * (loose + 1)) * slack;
}
