/** The optimality conditions. They read only gradients, so they check the search without sharing its faults. */
import { shapeOf } from "../plan/costs/table.ts";
import { sum } from "../plan/numerics/aggregates.ts";
import type { Problem } from "../plan/problem/problem.ts";

/** The part of itself by which a share, the price or the total may be off. */
const TOLERANCE = 1e-6;
/** What is zero has no such part, and may be off by this part of the numbers around it. */
const NOISE = 1e-12;
const LEAST_STEP = 1e-20;

/**
 * Whether the shares meet the total within their limits, and no agent would gain by trading at the price: its
 * gradient is at most the price just below its share, and at least the price just above, unless a limit is there.
 */
export function isOptimal(
  { total, costs, lower, upper }: Problem,
  shares: Float64Array,
  price: number,
): boolean {
  const size = shares.reduce((all, share) => all + Math.abs(share), 0);
  const missing = total - sum(shares);
  if (!Number.isFinite(size + price) || Math.abs(missing) > TOLERANCE * Math.abs(total) + NOISE * size)
    return false;
  const slopeAt = (i: number, x: number): number =>
    shapeOf(costs[i]).gradient(costs[i], Math.max(lower[i], Math.min(upper[i], x)));
  return shares.every((share, i) => {
    if (share < lower[i] || share > upper[i]) return false;
    const step = TOLERANCE * Math.abs(share) + (NOISE * size) / shares.length + LEAST_STEP;
    const gain = Math.max(
      share - step > lower[i] ? slopeAt(i, share - step) - price : 0,
      share + step < upper[i] ? price - slopeAt(i, share + step) : 0,
    );
    if (gain <= TOLERANCE * Math.abs(price)) return true;
    const around = Math.abs(slopeAt(i, 1.5 * share) - slopeAt(i, 0.5 * share));
    return Number.isFinite(around) && gain <= NOISE * around;
  });
}
