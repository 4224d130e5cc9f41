import { COST, PRICE, SHARE } from "../layout.ts";
import type { Optimizer } from "../optimizer.ts";
import { FIRST_PRICE, RISE, RUN } from "./limit.ts";

/**
 * A piecewise linear cost, with the terms of costs/piecewise.ts but for the first. The proximal point lies on a
 * segment, where g is its slope, or on a kink:
 *
 *     g = λ + ρ·(s − kink), kept between the slopes on either side
 */
export function proximalPiecewise(optimizer: Optimizer, at: number): number {
  const row = optimizer.agentRows;
  const terms = optimizer.tuning.limitTerms;
  const stiffness = terms[RISE] / terms[RUN];
  const price = terms[FIRST_PRICE] + row[at + PRICE];
  let slope = at + COST + 2;
  for (let kinks = row[at + COST + 1]; kinks > 0; kinks--) {
    const ramp = price + stiffness * (row[at + SHARE] - row[slope + 1]);
    if (ramp <= row[slope + 2]) return Math.max(row[slope], ramp);
    slope += 2;
  }
  return row[slope];
}
