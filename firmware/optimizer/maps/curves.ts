/** Maps of a gradient that travels at full width, as a symbol of a very fine uniform quantizer. */
import { exponential, logarithm, times } from "../fractions.ts";
import { clamp, divide } from "../integer.ts";
import { withRoom } from "../laws/room.ts";
import type { LawTuning } from "../laws/tuning.ts";
import { HEADING, LEVEL } from "../layout.ts";
import type { Optimizer } from "../optimizer.ts";
import { encodeUniform } from "./uniform.ts";

/**
 * The uniform quantizer. Around a cycle of one-way links, hysteresis would keep a wave of symbols running for
 * ever. There it is dropped; instead all agents shift the levels' edges alike, ever more seldom, until the
 * price lies clear of an edge.
 */
export function encodeLevel(optimizer: Optimizer, at: number, gradient: number): number {
  let shift = LEVEL / 2;
  if ((optimizer.tuning as LawTuning).oneWay) {
    optimizer.agentRows[at + HEADING] = 0;
    for (let round = 64; round <= optimizer.round; round += Math.floor(round / 4))
      shift = (shift + 382) % LEVEL;
  }
  return encodeUniform(optimizer, at, gradient + shift - LEVEL / 2);
}

export function encodeWhole(optimizer: Optimizer, at: number, gradient: number): number {
  return withRoom(optimizer, at, encodeLevel(optimizer, at, gradient));
}

/** round(z/stride), in strides. The terms are [stride]. */
export function stairs(optimizer: Optimizer, _linkAt: number, code: number): number {
  const tuning = optimizer.tuning as LawTuning;
  return divide(code - tuning.zeroCode, tuning.mapTerms[0]);
}

/** z, cut to ±level. The terms are [level]; at a level of 1 this is the sign of z. */
export function saturate(optimizer: Optimizer, _linkAt: number, code: number): number {
  const tuning = optimizer.tuning as LawTuning;
  return clamp(code - tuning.zeroCode, -tuning.mapTerms[0], tuning.mapTerms[0]);
}

/** sign(z)·exp(base + stride·round((ln|z| − base)/stride)). The terms are [stride, base], times ONE. */
export function logStairs(optimizer: Optimizer, _linkAt: number, code: number): number {
  const tuning = optimizer.tuning as LawTuning;
  const terms = tuning.mapTerms;
  const z = code - tuning.zeroCode;
  if (z === 0) return 0;
  const stair = divide(logarithm(Math.abs(z)) - terms[1], terms[0]);
  const size = Math.max(1, exponential(terms[1] + stair * terms[0]));
  return z < 0 ? -size : size;
}

/** sign(z)·(k₁·|z|^μ₁ + k₂·|z|^μ₂). The terms are [μ₁, ln k₁, μ₂, ln k₂], times ONE. */
export function signPower(optimizer: Optimizer, _linkAt: number, code: number): number {
  const tuning = optimizer.tuning as LawTuning;
  const terms = tuning.mapTerms;
  const z = code - tuning.zeroCode;
  if (z === 0) return 0;
  const power = logarithm(Math.abs(z));
  const size =
    exponential(times(power, terms[0]) + terms[1]) + exponential(times(power, terms[2]) + terms[3]);
  return z < 0 ? -size : size;
}
