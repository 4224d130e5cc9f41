/**
 * Where a share with a curved cost does its work. A stable step keeps every gradient between the least and the
 * greatest at the start, so the step need suit only the shares that have such gradients, and a margin. Over the
 * whole of its limits, a log cost or a barrier would allow no step at all.
 */

import type { Cost } from "../../scenario/scenario.ts";
import { shapeOf } from "../costs/table.ts";
import type { Range } from "../numerics/scale.ts";
import { type Problem, responseOf } from "./problem.ts";

export interface WorkingRange {
  lower: Float64Array;
  upper: Float64Array;
  /** The prices for which every share lies within these ranges or at a limit. */
  band: Range;
}

/** The margin, as a part of the prices. Under hard limits it also leaves room for a new total. */
const MARGIN = 1 / 4;
const WALLED_MARGIN = 1 / 32;
/** Changes may take a share this many times nearer to a pole than the start could. */
const NEARER = 8;

/** The search runs outward, since far past its limits a cost need not be convex. */
function walledEnds(cost: Extract<Cost, { type: "walled" }>, prices: Range, size: number): number[] {
  const { inner } = cost;
  const { hasKinks, gradient } = shapeOf(inner);
  // On its way to a kink a share overshoots, and may meet the wall beyond any of its slopes.
  const slopes = hasKinks?.(inner) ? [gradient(inner, -Infinity), gradient(inner, Infinity)] : [];
  const margin = size * WALLED_MARGIN;
  return [Math.min(prices[0], ...slopes) - margin, Math.max(prices[1], ...slopes) + margin].map((price) =>
    shapeOf(cost).response(cost, price, -Infinity, Infinity),
  );
}

/** `limits` are the widest that each agent ever has. They are narrowed in place. */
export function workingRangeOf(
  limits: Problem,
  start: Float64Array,
  prices: Range,
  changes: boolean,
): WorkingRange {
  const { lower, upper } = limits;
  const band: Range = [-Infinity, Infinity];
  // Where every gradient starts at zero, the start is the optimum, and any small range will do.
  const size = Math.max(prices[1] - prices[0], -prices[0], prices[1]) || 1e-6;
  for (const [i, cost] of limits.costs.entries()) {
    const shape = shapeOf(cost);
    if (!shape.curved) continue;
    const ends =
      cost.type === "walled"
        ? walledEnds(cost, prices, size)
        : [prices[0] - size * MARGIN, prices[1] + size * MARGIN].map((price) => responseOf(limits, i, price));
    let least = Math.min(start[i], Math.max(lower[i], ends[0]));
    let most = Math.max(start[i], Math.min(upper[i], ends[1]));
    if (changes) {
      const pole = shape.domain?.(cost)[0] ?? -Infinity;
      least = pole === -Infinity ? lower[i] : Math.max(lower[i], pole + (least - pole) / NEARER);
      most = upper[i];
    }
    if (least > lower[i]) band[0] = Math.max(band[0], shape.gradient(cost, least));
    if (most < upper[i]) band[1] = Math.min(band[1], shape.gradient(cost, most));
    [lower[i], upper[i]] = [least, most];
  }
  return { lower, upper, band };
}
