/**
 * The proximal law. An agent with share s and an estimate λ of the price sends the gradient at a point near s:
 *
 *     x = argmin over [min, max] of f(y) − λ·y + (ρ/2)·(y − s)²
 *     g = λ + ρ·(s − x)       a gradient of f at x; it never changes faster than ρ, whatever the cost
 *     λ ← λ + α·(g − λ)
 *
 * A `gradient` part finds g without the limits, and this part does the rest.
 *
 * All that is kept or sent is an integer. On the way there are only + − × ÷, which IEEE 754 defines to the last
 * bit, so every engine gets the same integers. Nothing here calls a helper, since a call is dear on a board.
 */
import { FINE, LEVEL, MAX, MIN, MULTIPLIER, PRICE, SHARE } from "../layout.ts";
import type { Optimizer } from "../optimizer.ts";

// The fleet's `limitTerms`: ρ = RISE/RUN in gradient units per share unit, α times FINE, and the first λ.
export const RISE = 0;
export const RUN = 1;
const UPTAKE = 2;
export const FIRST_PRICE = 3;

/**
 * λ stands still while g is within the dead band of it, or no fleet would come to rest. g stops just past the
 * quantizer's range, or limits that cannot all be met would wind λ up for ever.
 */
export function proximalLimit(optimizer: Optimizer, at: number, free: number): number {
  const row = optimizer.agentRows;
  const terms = optimizer.tuning.limitTerms;
  const edge = (optimizer.tuning.top + 2) * LEVEL;
  const stiffness = terms[RISE] / terms[RUN];
  const price = terms[FIRST_PRICE] + row[at + PRICE];
  const limited = Math.max(
    price + stiffness * (row[at + SHARE] - row[at + MAX]),
    Math.min(price + stiffness * (row[at + SHARE] - row[at + MIN]), free),
  );
  const gradient = Math.floor(Math.max(-edge, Math.min(edge, limited)));
  row[at + MULTIPLIER] = Math.floor(Math.max(-edge, Math.min(edge, limited - free)));
  if (Math.abs(gradient - price) > (optimizer.tuning.deadBand as number)) {
    row[at + PRICE] += Math.floor(((gradient - price) * terms[UPTAKE]) / FINE);
    optimizer.moving = true;
  }
  return gradient;
}
