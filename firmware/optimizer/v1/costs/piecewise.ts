import { clamp, scale } from "../../integer.ts";
import { COST, FINE, SHARE } from "../../layout.ts";
import type { Optimizer } from "../../optimizer.ts";
import { DEAD_BAND } from "../hard-limit.ts";

/**
 * A piecewise linear cost. The terms are [s, kinks, first slope], then [place, slope after it] for each kink.
 * The bare staircase would chatter at a kink, so each kink gets the treatment of a hard limit, with the
 * same ρ and α: a ramp joins its two slopes, and s, the gradient's running mean, slides the ramp until the
 * share rests on the kink.
 *
 *     gradient = s + ρ·(share − kink), kept between the slopes on either side
 *     s ← s + α·(gradient − s)
 */
export function piecewiseGradient(optimizer: Optimizer, at: number): number {
  const row = optimizer.agentRows;
  const terms = optimizer.tuning.limitTerms;
  const reach = optimizer.tuning.reachUnits;
  const mean = row[at + COST];
  let gradient = row[at + COST + 2];
  for (let kink = 0; kink < row[at + COST + 1]; kink++) {
    const cell = at + COST + 3 + 2 * kink;
    const ramp = mean + scale(clamp(row[at + SHARE] - row[cell], -reach, reach), terms[0], terms[1]);
    gradient = Math.max(gradient, Math.min(ramp, row[cell + 1]));
  }
  if (Math.abs(gradient - mean) > (optimizer.tuning.deadBand || DEAD_BAND)) {
    row[at + COST] += scale(gradient - mean, terms[2], FINE);
    optimizer.moving = true;
  }
  return gradient;
}
