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
 * bit, so every engine gets the same integers. A usual round calls no helper, since a call is dear on a board.
 */
import { FINE, LEVEL, MAX, MIN, MULTIPLIER, PRICE, SHARE } from "../layout.ts";
import type { Optimizer } from "../optimizer.ts";
import { LAPS_IN_CYCLE, leap } from "./leap.ts";

// The fleet's `limitTerms`: ρ = RISE/RUN in gradient units per share unit, α times FINE, and the first λ.
export const RISE = 0;
export const RUN = 1;
const UPTAKE = 2;
export const FIRST_PRICE = 3;

/**
 * Momentum can throw a share from one limit to the other for ever. So in the last rounds of each cycle, an agent
 * that is still moving pulls this many times less.
 */
const CALM_ROUNDS = 32;
const CALMER = 4;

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
  const lap = optimizer.tuning.lapRounds as number;
  const left = LAPS_IN_CYCLE * lap - 1 - (optimizer.round % (LAPS_IN_CYCLE * lap));
  if (!(left % lap)) leap(optimizer, at, price, edge, !left);
  let away = gradient - price;
  if (Math.abs(away) <= (optimizer.tuning.deadBand as number)) return gradient;
  if (left < CALM_ROUNDS) away = Math.floor(away / CALMER);
  row[at + PRICE] += Math.floor((away * terms[UPTAKE]) / FINE);
  optimizer.moving = true;
  return price + away;
}
