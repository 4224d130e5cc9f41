import { COST, LEVEL, MAX, MIN, PRICE, SHARE, SYMBOL } from "../layout.ts";
import type { Optimizer } from "../optimizer.ts";
import { FIRST_PRICE, RISE, RUN } from "./limit.ts";

/**
 * Quadratic, linear and cpu costs, with the terms of costs/quadratic.ts:
 *
 *     g = λ + (f′(s) − λ)·min(1, ρ/f″)
 *
 * That is f′ at a point between s and the proximal one: the nearest to s that keeps g's slope within ρ. So a cost
 * no steeper than ρ sends its own gradient, and away from its limits this is the paper's plain law. There g does
 * not depend on λ, so once g is steady λ goes straight to it, and costs no rounds. To do that while shares still
 * swing from limit to limit would keep them swinging.
 */
export function proximalQuadratic(optimizer: Optimizer, at: number): number {
  const row = optimizer.agentRows;
  const terms = optimizer.tuning.limitTerms;
  const stiffness = terms[RISE] / terms[RUN];
  const price = terms[FIRST_PRICE] + row[at + PRICE];
  const share = row[at + SHARE];
  const slope = row[at + COST + 2] / row[at + COST + 3];
  const own = Math.floor(row[at + COST + 1] + slope * (share - row[at + COST]));
  if (slope > stiffness) return price + ((own - price) * stiffness) / slope;
  if (
    Math.abs(own - row[at + SYMBOL] * LEVEL) < (optimizer.tuning.deadBand as number) &&
    Math.abs(own - price) < stiffness * Math.min(share - row[at + MIN], row[at + MAX] - share)
  )
    row[at + PRICE] += own - price;
  return own;
}
