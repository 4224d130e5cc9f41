/** The penalties. Each adds the gradient of c·p(share − max) + c·p(min − share). */
import { exponential, fraction, LN_2, ONE, times } from "../fractions.ts";
import { scale } from "../integer.ts";
import type { Optimizer } from "../optimizer.ts";
import { pushOfLimits } from "./soft.ts";

/** p(u) = max(u, 0). The terms are [c]. */
function linearPush(terms: number[], past: number): number {
  return past > 0 ? terms[0] : 0;
}

/** p(u) = max(u, 0)^κ. The terms are [push, distance, κ]: the push stops growing at that distance. */
function powerPush(terms: number[], past: number): number {
  if (past <= 0) return 0;
  const part = fraction(Math.min(past, terms[1]), terms[1]);
  let push = terms[0];
  for (let power = 1; power < terms[2]; power++) push = times(push, part);
  return push;
}

/**
 * p(u) = ln(1 + e^(μ·u))/μ, so the push is c/(1 + e^(−μ·u)). The terms are [c, distance, rise, run], with
 * μ·ONE = rise/run; the push is flat beyond that distance.
 */
function softplusPush(terms: number[], past: number): number {
  const tail = exponential(42 * LN_2 - scale(Math.min(Math.abs(past), terms[1]), terms[2], terms[3]));
  return times(terms[0], fraction(past < 0 ? tail : ONE, ONE + tail));
}

export function linearPenalty(optimizer: Optimizer, at: number, gradient: number): number {
  return gradient + pushOfLimits(optimizer, at, linearPush);
}

export function powerPenalty(optimizer: Optimizer, at: number, gradient: number): number {
  return gradient + pushOfLimits(optimizer, at, powerPush);
}

export function softplusPenalty(optimizer: Optimizer, at: number, gradient: number): number {
  return gradient + pushOfLimits(optimizer, at, softplusPush);
}
