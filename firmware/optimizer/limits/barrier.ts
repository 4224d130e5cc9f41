import { fraction, times } from "../fractions.ts";
import type { Optimizer } from "../optimizer.ts";
import { pushOfLimits } from "./soft.ts";

/**
 * The push is c/distance for the logarithmic barrier and c/distance² for the inverse one. The terms are
 * [push, distance, power]: the push stops growing at that distance, where it is already past every symbol.
 */
function barrierPush(terms: number[], past: number): number {
  const part = fraction(terms[1], Math.max(terms[1], -past));
  const push = times(terms[0], part);
  return terms[2] > 1 ? times(push, part) : push;
}

/** A push alone cannot stop a step from jumping the limit; laws/room.ts does that. */
export function barrier(optimizer: Optimizer, at: number, gradient: number): number {
  return gradient + pushOfLimits(optimizer, at, barrierPush);
}
