import { COST, PRICE, SHARE } from "../layout.ts";
import type { Optimizer } from "../optimizer.ts";
import { FIRST_PRICE, RISE, RUN } from "./limit.ts";

/** Enough to halve any bracket down to a unit. */
const MOST_STEPS = 64;
/** A step that changes g by less than this is the last. Newton's next would be far smaller. In gradient units. */
const CLOSE = 4;

/**
 * Quartic, polynomial and custom costs, with the terms of costs/polynomial.ts. Newton's method solves
 *
 *     f′(x) + ρ·(x − s) = λ
 *
 * from x = s, where it is at rest, and halves the bracket where a step would leave it. Beyond the pieces' ends, f′
 * is held.
 */
export function proximalPolynomial(optimizer: Optimizer, at: number): number {
  const row = optimizer.agentRows;
  const terms = optimizer.tuning.limitTerms;
  const stiffness = terms[RISE] / terms[RUN];
  const price = terms[FIRST_PRICE] + row[at + PRICE];
  const share = row[at + SHARE];
  let low = -Infinity;
  let high = Infinity;
  let x = share;
  for (let steps = MOST_STEPS; steps > 0; steps--) {
    let piece = at + COST + 1;
    for (let left = row[at + COST]; left > 1 && x > row[piece + 1]; left--) piece += 3 + row[piece + 2];
    x = Math.max(row[piece], Math.min(row[piece + 1], x));
    const half = (row[piece + 1] - row[piece]) / 2;
    const t = (x - row[piece]) / half - 1;
    let value = 0;
    let slope = 0;
    for (let i = 0; i < row[piece + 2]; i++) {
      slope = slope * t + value;
      value = value * t + row[piece + 3 + i];
    }
    const miss = value + stiffness * (x - share) - price;
    // An end that has been tried, and that the root lies beyond.
    if (x === (miss > 0 ? high : low)) return value;
    if (miss > 0) high = x;
    else low = x;
    const step = miss / (Math.max(0, slope / half) + stiffness);
    x -= step;
    if (Math.abs(step) * stiffness < CLOSE && Math.abs(t) < 1) break;
    if (x < low || x > high) x = (low + high) / 2;
  }
  return price + stiffness * (share - x);
}
