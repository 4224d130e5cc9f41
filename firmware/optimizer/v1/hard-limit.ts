import { clamp, scale } from "../integer.ts";
import { FINE, LEVEL, MAX, MIN, MULTIPLIER, SHARE } from "../layout.ts";
import type { Optimizer } from "../optimizer.ts";

/** The multiplier stands still while the push is this close to it, in gradient units. */
export const DEAD_BAND = 2 * LEVEL;

/**
 * Hard limits, by a local multiplier μ. The terms are [rise, run, α·FINE], with stiffness ρ = rise/run:
 *
 *     push = max(0, μ + ρ·(share − max)) + min(0, μ + ρ·(share − min))
 *     μ ← μ + α·(push − μ)
 *
 * μ stands still inside the dead band, or no fleet would come to rest; and it does not grow once the
 * gradient is past the quantizer's range, or limits that cannot all be met would wind it up for ever.
 */
export function hardLimit(optimizer: Optimizer, at: number, gradient: number): number {
  const row = optimizer.agentRows;
  const multiplier = row[at + MULTIPLIER];
  const overMax = row[at + SHARE] - row[at + MAX];
  const overMin = row[at + SHARE] - row[at + MIN];
  if (multiplier === 0 && overMax <= 0 && overMin >= 0) return gradient;

  const tuning = optimizer.tuning;
  const terms = tuning.limitTerms;
  const reach = tuning.reachUnits;
  const push =
    Math.max(0, multiplier + scale(clamp(overMax, -reach, reach), terms[0], terms[1])) +
    Math.min(0, multiplier + scale(clamp(overMin, -reach, reach), terms[0], terms[1]));
  const pushed = gradient + push;
  const gap = push - multiplier;
  const edge = (tuning.top + 1) * LEVEL;
  const band = tuning.deadBand || DEAD_BAND;
  if (gap > band ? push <= 0 || pushed < edge : gap < -band && (push >= 0 || pushed > -edge)) {
    row[at + MULTIPLIER] += scale(gap, terms[2], FINE);
    optimizer.moving = true;
  }
  return pushed;
}
