/** The link law as the proximal law runs it. Nothing here calls a helper, since a call is dear on a board. */
import type { LawTuning } from "../laws/tuning.ts";
import { FINE, GAIN, LEVEL, REMAINDER, SHARE, SYMBOL, TOTAL, VELOCITY } from "../layout.ts";
import type { Optimizer } from "../optimizer.ts";

/** symbol = round(gradient/q). Where links have a band, a symbol that flickers moves nothing, and needs no hysteresis. */
export function encodeNearest(optimizer: Optimizer, at: number, gradient: number): number {
  const top = optimizer.tuning.top;
  const wanted = Math.floor((gradient + LEVEL / 2) / LEVEL);
  const symbol = Math.max(0 - top, Math.min(top, wanted));
  if (symbol !== wanted) optimizer.clips++;
  optimizer.agentRows[at + SYMBOL] = symbol;
  return symbol + top;
}

/** In gradient units: a symbol stays while it is this near, and the edges of the levels move by up to the rest of a level. */
const HOLD = 700;
const SWAY = LEVEL - HOLD;
/** The edges move by the golden section of their range, so they never fall into a rhythm. */
const SWAY_STEP = 371;

/**
 * The paper's uniform quantizer, for a fleet that is to rest on one symbol. With the price on the edge of a level, two
 * symbols would vie for ever. So a symbol moves no further than it must, and all agents sway the edges alike.
 * The map's one term is the rounds between two moves.
 */
export function encodeSwaying(optimizer: Optimizer, at: number, gradient: number): number {
  const top = optimizer.tuning.top;
  const moves = Math.floor(optimizer.round / (optimizer.tuning as LawTuning).mapTerms[0]);
  const swayed = gradient + ((moves * SWAY_STEP + SWAY) % (2 * SWAY)) - SWAY;
  const wanted = Math.min(
    Math.floor((swayed + HOLD) / LEVEL),
    Math.max(Math.ceil((swayed - HOLD) / LEVEL), optimizer.agentRows[at + SYMBOL]),
  );
  const symbol = Math.max(0 - top, Math.min(top, wanted));
  if (symbol !== wanted) optimizer.clips++;
  optimizer.agentRows[at + SYMBOL] = symbol;
  return symbol + top;
}

/**
 * Books a round on one link end, unless its two symbols are within the band:
 *
 *     v ← β·v + gain·(theirs − mine)     share units × FINE
 *     share ← share + v                  whole units move; the rest is carried to the next round
 *
 * Rounding can add a level to the difference, which would keep a pair swinging. So that level is taken off; or, with
 * no band, a quarter of it.
 * Both ends round the transfer toward the lower symbol down, so the other end computes exactly −v and the sum is kept.
 */
export function proximalExchange(optimizer: Optimizer, at: number, linkAt: number, code: number): void {
  const links = optimizer.linkRows;
  const difference = optimizer.parts.decode(optimizer, linkAt, code) - optimizer.agentRows[at + SYMBOL];
  let velocity = 0;
  if (Math.abs(difference) > (optimizer.tuning.linkBand || 0)) {
    const sign = difference > 0 ? 1 : -1;
    const pull = links[linkAt + GAIN] * (sign * difference - (optimizer.tuning.linkBand ? 1 : 1 / 4));
    velocity = sign * Math.floor(pull + (sign * links[linkAt + VELOCITY] * optimizer.tuning.momentum) / FINE);
    const due = links[linkAt + REMAINDER] + velocity;
    const moved = sign * Math.floor((sign * due) / FINE);
    links[linkAt + REMAINDER] = due - moved * FINE;
    links[linkAt + TOTAL] += moved;
    optimizer.agentRows[at + SHARE] += moved;
    optimizer.moving = true;
  }
  links[linkAt + VELOCITY] = velocity;
}
