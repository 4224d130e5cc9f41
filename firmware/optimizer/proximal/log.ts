import { COST, PRICE, SHARE } from "../layout.ts";
import type { Optimizer } from "../optimizer.ts";
import { FIRST_PRICE, RISE, RUN } from "./limit.ts";

/**
 * Log utility, f′(x) = zero − K/(x − pole), with the terms of costs/log.ts: K is depth·nearest. With u = zero − g,
 *
 *     u² + b·u = ρ·K        b = ρ·(s − pole) + λ − zero
 *
 * A board's square root is inexact, so this takes Newton's steps from g = λ. Near rest, one is enough. They start
 * where the parabola rises, and so after the first they fall straight to the root.
 */
export function proximalLog(optimizer: Optimizer, at: number): number {
  const row = optimizer.agentRows;
  const terms = optimizer.tuning.limitTerms;
  const stiffness = terms[RISE] / terms[RUN];
  const below = row[at + COST + 3] - terms[FIRST_PRICE] - row[at + PRICE];
  const b = stiffness * (row[at + SHARE] - row[at + COST]) - below;
  const product = stiffness * row[at + COST + 1] * row[at + COST + 2];
  let u = Math.max(1, Math.max(below, -b));
  // A step leaves an error of at most step²/(2u + b); this one only starts the loop.
  let step = Infinity;
  while (step * step > 2 * u + b) {
    step = (u * (u + b) - product) / (2 * u + b);
    u -= step;
  }
  return row[at + COST + 3] - u;
}
