/** How far from the optimum a fleet can rest under the plain law; docs/maths.md derives the bounds. */

import { LEVEL } from "../../firmware/optimizer/layout.ts";
import { DEAD_BAND } from "../../firmware/optimizer/v1/hard-limit.ts";
import { shapeOf } from "../costs/table.ts";
import type { Coding } from "../maps/curve.ts";
import { largest } from "../numerics/aggregates.ts";
import type { Scale } from "../numerics/scale.ts";
import { costAt, responseOf } from "../problem/problem.ts";
import type { Ranges } from "../problem/ranges.ts";
import { DEFAULT_TOLERANCE, epsilonFrom, leastCurvatureOf, REST_LEVELS } from "../tuning/accuracy.ts";

/** How far from a limit an agent that rests at it can be. */
export function limitSlack(q: number, stiffness: number): number {
  return (((DEAD_BAND + 1) / LEVEL) * q) / stiffness;
}

/** The plain law's ε, for gradients within `levels`·q of one value and `limited` agents resting at a limit. */
export function epsilonOf(
  ranges: Ranges,
  q: number,
  stiffness: number,
  limited: number,
  levels: number,
): number | null {
  const count = ranges.leastCurvature.length;
  return epsilonFrom(count, levels, q, leastCurvatureOf(ranges), limited, limitSlack(q, stiffness));
}

/** ε under a plan's map, for gradients within `levels` fine levels of their symbols, at a price of this size. */
export function epsilonUnder(
  { scale, steps, curve }: { scale: Scale; steps: { stiffness: number }; curve?: Coding },
  ranges: Ranges,
  limited: number,
  levels: number,
  price: number,
): number | null {
  const stair = curve?.stair ?? scale.q;
  const stairs = (levels * scale.q + (curve?.spread?.(price) ?? 0)) / stair;
  return epsilonOf(ranges, stair, steps.stiffness, limited, curve ? stairs : levels);
}

/**
 * A floor on the size of the optimal cost that does not need the optimum. The start's cost bounds it above,
 * and duality, at either end of the range of prices, below. Where that leaves zero open, a relative error
 * means nothing, and a small part of the cost at the start stands in.
 */
export function costScaleOf({ bounded, prices, span, mostCurvature }: Ranges, start: Float64Array): number {
  const above = costAt(bounded, start);
  const below = prices.map((price) => {
    const shares = start.map((_, i) => responseOf(bounded, i, price));
    return costAt(bounded, shares) + price * shares.reduce((rest, share) => rest - share, bounded.total);
  });
  const curvature = largest(mostCurvature, 0);
  const swing = span * (Math.max(...prices.map(Math.abs)) || curvature * span || 1);
  return Math.max(...below, -above, above / 1000, swing / 10_000);
}

/** Whether a fleet at rest under this q is sure to be within the default tolerance. */
export function meetsDefault(ranges: Ranges, q: number, stiffness: number, costScale: number): boolean {
  const { bounded, leastCurvature } = ranges;
  const off = REST_LEVELS * q;
  const shortfall = ranges.limited * limitSlack(q, stiffness);
  let gap = shortfall * Math.max(...ranges.prices.map(Math.abs));
  for (let i = 0; i < leastCurvature.length; i++) {
    const cost = bounded.costs[i];
    const flatWidth = shapeOf(cost).flatWidth?.(cost, off) ?? Infinity;
    gap += off * Math.min(bounded.upper[i] - bounded.lower[i], off / (2 * leastCurvature[i]), flatWidth);
  }
  const amountScale = Math.max(Math.abs(bounded.total), ranges.span / 100);
  return gap <= DEFAULT_TOLERANCE * costScale && shortfall <= DEFAULT_TOLERANCE * amountScale;
}
