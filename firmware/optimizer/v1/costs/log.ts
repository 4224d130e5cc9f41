import { fraction, times } from "../../fractions.ts";
import { COST, SHARE } from "../../layout.ts";
import type { Optimizer } from "../../optimizer.ts";

/**
 * Log utility. The terms are [pole, nearest, depth, zero], the last two in gradient units:
 *
 *     gradient = zero − depth·nearest/(share − pole)      held where the share is nearer than `nearest`
 */
export function logGradient(optimizer: Optimizer, at: number): number {
  const row = optimizer.agentRows;
  const nearest = row[at + COST + 1];
  const distance = Math.max(nearest, row[at + SHARE] - row[at + COST]);
  return row[at + COST + 3] - times(row[at + COST + 2], fraction(nearest, distance));
}
