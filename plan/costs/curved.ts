/** What the costs with a curved gradient have in common. */
import { bisect } from "../numerics/bisect.ts";
import type { Range, Scale } from "../numerics/scale.ts";

/** A share this far out counts as no share at all. */
const ENDLESS = 1e30;

/** `CostKind.response` for any gradient that never falls. */
export function responseBySearch(
  gradient: (x: number) => number,
  price: number,
  lower: number,
  upper: number,
): number {
  let low = Number.isFinite(lower) ? lower : Math.min(upper, 0) - 1;
  let high = Number.isFinite(upper) ? upper : Math.max(lower, 0) + 1;
  for (; gradient(high) <= price; high *= 2) {
    if (high === upper || high > ENDLESS) return upper;
  }
  for (; gradient(low) > price; low *= 2) {
    if (low === lower || low < -ENDLESS) return lower;
  }
  return bisect(low, high, (x) => gradient(x) > price)[0];
}

/** The range in whole share units, at least one wide. Without one, all that the plan lets a share reach. */
export function unitsWithin(scale: Scale, originUnits: number, range?: Range): [number, number] {
  if (!range) return [originUnits - scale.reachUnits / 2, originUnits + scale.reachUnits / 2];
  const least = Math.round(range[0] / scale.unit) + 0;
  return [least, Math.max(least + 1, Math.round(range[1] / scale.unit))];
}
