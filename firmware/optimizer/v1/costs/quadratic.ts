import { clamp, scale } from "../../integer.ts";
import { COST, SHARE } from "../../layout.ts";
import type { Optimizer } from "../../optimizer.ts";

/**
 * Quadratic, linear and cpu costs. The terms are [origin, offset, rise, run]:
 *
 *     gradient = offset + (share − origin)·rise/run
 */
export function quadraticGradient(optimizer: Optimizer, at: number): number {
  const row = optimizer.agentRows;
  const reach = optimizer.tuning.reachUnits;
  const distance = clamp(row[at + SHARE] - row[at + COST], -reach, reach);
  return row[at + COST + 1] + scale(distance, row[at + COST + 2], row[at + COST + 3]);
}
