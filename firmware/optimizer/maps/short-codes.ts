/** Under the link law the map is the channel, so these two put only h's own value in a frame. */
import { exponential, logarithm } from "../fractions.ts";
import { scale } from "../integer.ts";
import { withRoom } from "../laws/room.ts";
import type { LawTuning } from "../laws/tuning.ts";
import { LEVEL, SYMBOL } from "../layout.ts";
import type { Optimizer } from "../optimizer.ts";
import { encodeLevel } from "./curves.ts";

/**
 * The logarithmic quantizer is the uniform one, hysteresis and all, on a logarithmic scale. Symbol ±k stands
 * for ±exp(base + k·stride) levels, and 0 for 0. The terms are [stride, base, base + ln LEVEL], times ONE.
 */
export function encodeLog(optimizer: Optimizer, at: number, gradient: number): number {
  const tuning = optimizer.tuning as LawTuning;
  const terms = tuning.mapTerms;
  const above = Math.max(0, logarithm(Math.abs(gradient) || 1) - terms[2]);
  const size = Math.min(scale(above, LEVEL, terms[0]), tuning.zeroCode * LEVEL);
  encodeLevel(optimizer, at, gradient < 0 ? -size : size);
  return withRoom(optimizer, at, optimizer.agentRows[at + SYMBOL] + tuning.zeroCode);
}

export function decodeLog(optimizer: Optimizer, _linkAt: number, code: number): number {
  const tuning = optimizer.tuning as LawTuning;
  const symbol = code - tuning.zeroCode;
  const size = symbol && exponential(tuning.mapTerms[1] + Math.abs(symbol) * tuning.mapTerms[0]);
  return symbol < 0 ? -size : size;
}

/** The symbol is 1 above zero and 0 below. One bit cannot say "zero", so there it stays as it was. */
export function encodeSign(optimizer: Optimizer, at: number, gradient: number): number {
  if (gradient) optimizer.agentRows[at + SYMBOL] = gradient > 0 ? 1 : 0;
  return withRoom(optimizer, at, optimizer.agentRows[at + SYMBOL]);
}

export function decodeSign(_optimizer: Optimizer, _linkAt: number, code: number): number {
  return 2 * code - 1;
}
