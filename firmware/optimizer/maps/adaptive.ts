/**
 * One or two bits a round. The sender and its neighbors keep the same estimate of its gradient, and each code
 * moves that up or down by a stride:
 *
 *     stride ← stride·growth(the last few codes)      gradient units
 *     estimate ← estimate ± stride                    a part of that for a short step
 *     symbol = round(estimate/LEVEL)
 *
 * The stride shrinks while the codes turn back, and grows while they press on, so it follows the distance left.
 */
import { clamp, divide, scale } from "../integer.ts";
import type { LawTuning } from "../laws/tuning.ts";
import { CODER, DECODER, FINE, HOLD, LEVEL, SYMBOL } from "../layout.ts";
import type { Optimizer } from "../optimizer.ts";

// A code's bits. Codes of one bit have no short steps.
const UP = 1;
const SHORT = 2;

// The map's terms: three in gradient units, then fractions times FINE. plan/maps/adaptive.ts explains each.
const FIRST_ESTIMATE = 0;
const FIRST_STRIDE = 1;
const LEAST_STRIDE = 2;
const LEAD = 3;
const LEAD_AT_REST = 4;
const SHORT_BELOW = 5;
const SHORT_STEP = 6;
const SHORT_GROWTH = 7;
const CHASE_GROWTH = 8;
const GROWTHS = 9;
/** After the eight growths, and only in some plans: a SHIFT of their own. */
const OWN_SHIFT = 17;

// A coder's cells. The pace is stride·PASTS + 2·presses + the last code's UP.
const ESTIMATE = 0;
const PACE = 1;
const PASTS = 64;
/** `presses` has a bit for each of the last five codes: 1 for a full step the same way as the step before. */
const ALL_PRESSES = 31;

/** This map needs no hold, so that cell keeps the last round's gradient. */
const LAST_GRADIENT = HOLD;

/** While the symbol stays, the estimate leans this small a part of the way to the gradient. */
const TOW = 5;

/** Most fleets are at rest by this round. The primes make a number that neighbors do not share. */
const WAVERS_FROM = 64;
const PRIME = 1021;
const OTHER_PRIME = 1019;

/** In gradient units; and the rounds at which the shifts begin, and start over. */
const SHIFT = 400;
const SHIFTS_FROM = 256;
const SHIFTS_LAP = 65536;

/**
 * With the price halfway between two symbols, the fleet can split into two camps that trade places for ever.
 * So in a long run all agents shift their gradients alike, on and off, for ever longer.
 */
function shiftAt(round: number, size: number): number {
  let shift = 0;
  for (let from = SHIFTS_FROM; from <= round % SHIFTS_LAP; from *= 2) shift = size - shift;
  return shift;
}

function startCoder(tuning: LawTuning, cells: Float64Array, at: number): void {
  cells[at + ESTIMATE] = tuning.mapTerms[FIRST_ESTIMATE];
  cells[at + PACE] = tuning.mapTerms[FIRST_STRIDE] * PASTS;
}

/** Moves a coder by one code, and returns its symbol. */
function follow(tuning: LawTuning, cells: Float64Array, at: number, code: number): number {
  const terms = tuning.mapTerms;
  const edge = (tuning.top + 1) * LEVEL;
  const lastStride = Math.floor(cells[at + PACE] / PASTS);
  const past = cells[at + PACE] - lastStride * PASTS;
  const lastUp = past & UP;
  const presses = (past - lastUp + (code === lastUp ? 1 : 0)) & ALL_PRESSES;
  const growth =
    code >= SHORT ? SHORT_GROWTH : presses === ALL_PRESSES ? CHASE_GROWTH : GROWTHS + (presses & 7);
  const stride = clamp(scale(lastStride, terms[growth], FINE), terms[LEAST_STRIDE], edge);
  const step = code >= SHORT ? scale(stride, terms[SHORT_STEP], FINE) : stride;
  const up = code & UP;
  cells[at + PACE] = stride * PASTS + 2 * presses + up;
  cells[at + ESTIMATE] = clamp(cells[at + ESTIMATE] + (up ? step : -step), -edge, edge);
  return clamp(divide(cells[at + ESTIMATE], LEVEL), -tuning.top, tuning.top);
}

/**
 * Where the estimate should go: a little ahead of the gradient, or, if that is within a level of the symbol and
 * not about to leave it, near enough to the symbol to keep it. Two neighbors with the same foresight can swap
 * symbols for ever, so in a long run each one's wavers, by up to a round either way.
 */
function aimOf(optimizer: Optimizer, at: number, gradient: number): number {
  const terms = (optimizer.tuning as LawTuning).mapTerms;
  const row = optimizer.agentRows;
  const change = gradient - row[at + LAST_GRADIENT];
  const held = row[at + SYMBOL] * LEVEL;
  const draw = ((optimizer.round % PRIME) * ((Math.abs(gradient) % OTHER_PRIME) + 1)) % PRIME;
  const waver = optimizer.round < WAVERS_FROM ? 0 : 2 * draw - PRIME;
  const off = gradient - held;
  const stays =
    Math.abs(off) <= (waver ? 2 : 1) * LEVEL &&
    Math.abs(off + scale(change, terms[LEAD_AT_REST] + waver, FINE)) <= LEVEL;
  return stays ? held + divide(off, TOW) : gradient + scale(change, terms[LEAD], FINE);
}

/** Moves the sender's coder toward an aim, and returns the code that does so. */
function codeToward(tuning: LawTuning, row: Float64Array, at: number, aim: number): number {
  const miss = clamp(aim, -tuning.top * LEVEL, tuning.top * LEVEL) - row[at + CODER + ESTIMATE];
  const stride = Math.floor(row[at + CODER + PACE] / PASTS);
  const code =
    (miss > 0 ? UP : 0) + (Math.abs(miss) < scale(stride, tuning.mapTerms[SHORT_BELOW], FINE) ? SHORT : 0);
  row[at + SYMBOL] = follow(tuning, row, at + CODER, code);
  return code;
}

/** How far a gradient can be from its symbol while `encodeAhead` rests, in levels. */
export const AHEAD_LEVELS = 2;

/** Where links rest within a band, no symbol need be held, and the estimate only follows a little ahead. */
export function encodeAhead(optimizer: Optimizer, at: number, wanted: number): number {
  const tuning = optimizer.tuning as LawTuning;
  const row = optimizer.agentRows;
  const gradient = clamp(wanted, -tuning.top * LEVEL, tuning.top * LEVEL);
  if (gradient !== wanted) optimizer.clips++;
  if (optimizer.round === 0) {
    startCoder(tuning, row, at + CODER);
    row[at + LAST_GRADIENT] = gradient;
  }
  const lead = scale(gradient - row[at + LAST_GRADIENT], tuning.mapTerms[LEAD], FINE);
  const code = codeToward(tuning, row, at, gradient + lead);
  row[at + LAST_GRADIENT] = gradient;
  if (Math.abs(gradient - row[at + SYMBOL] * LEVEL) > AHEAD_LEVELS * LEVEL) optimizer.moving = true;
  return code;
}

export function encodeAdaptive(optimizer: Optimizer, at: number, wanted: number): number {
  const tuning = optimizer.tuning as LawTuning;
  const row = optimizer.agentRows;
  const top = tuning.top;
  // A gradient that is cut to a level past the range rests with the symbol at its end.
  const shifted = wanted + shiftAt(optimizer.round, tuning.mapTerms[OWN_SHIFT] || SHIFT);
  const gradient = clamp(shifted, -(top + 1) * LEVEL, (top + 1) * LEVEL);
  if (gradient !== shifted) optimizer.clips++;
  if (optimizer.round === 0) {
    startCoder(tuning, row, at + CODER);
    row[at + LAST_GRADIENT] = gradient;
  }
  const code = codeToward(tuning, row, at, aimOf(optimizer, at, gradient));
  row[at + LAST_GRADIENT] = gradient;
  if (Math.abs(gradient - row[at + SYMBOL] * LEVEL) > LEVEL) optimizer.moving = true;
  return code;
}

export function decodeAdaptive(optimizer: Optimizer, linkAt: number, code: number): number {
  const tuning = optimizer.tuning as LawTuning;
  if (optimizer.round === 0) startCoder(tuning, optimizer.linkRows, linkAt + DECODER);
  return follow(tuning, optimizer.linkRows, linkAt + DECODER, code);
}
