import { fraction, ONE, times } from "../../fractions.ts";
import { clamp } from "../../integer.ts";
import { COST, SHARE } from "../../layout.ts";
import type { Optimizer } from "../../optimizer.ts";

/**
 * Quartic, polynomial and custom costs. The terms are the number of pieces, then for each piece
 * [least, most, count, ...coefficients], highest power first and in gradient units:
 *
 *     gradient = Σ coefficient·t^power      t runs from −1 to 1 as the share runs from least to most
 *
 * Beyond its ends, where the cost need not be convex, the gradient is held.
 */
export function polynomialGradient(optimizer: Optimizer, at: number): number {
  const row = optimizer.agentRows;
  const share = row[at + SHARE];
  let piece = at + COST + 1;
  for (let left = row[at + COST]; left > 1 && share > row[piece + 1]; left--) piece += 3 + row[piece + 2];
  const width = row[piece + 1] - row[piece];
  const t = 2 * fraction(clamp(share - row[piece], 0, width), width) - ONE;
  let gradient = 0;
  for (let i = 0; i < row[piece + 2]; i++) gradient = times(gradient, t) + row[piece + 3 + i];
  return gradient;
}
