import { clamp, divide } from "../integer.ts";
import { HEADING, HOLD, LEVEL, SYMBOL } from "../layout.ts";
import type { Optimizer } from "../optimizer.ts";

/** What each turn of the symbol adds to HOLD, and where that starts over, in gradient units. */
const HOLD_STEP = 10;
const HOLD_LAP = 999;
/** How far down the edges of the levels move in the second half of a lap. */
const LEAN = 400;

/**
 * The uniform quantizer, symbol = round(gradient/q), with hysteresis, because a price on the edge of a level
 * would chatter for ever. The symbol stays while the gradient is within q/2 + hold of it, and when it turns
 * back, it goes no further than it must. Each turn widens the hold; a move on the same way drops it.
 *
 * No hold stops neighbors that cross an edge from both sides at once. So once it has reached q/2, the agent
 * leans toward the upper level instead. Those that lean stop turning, until all lean alike.
 */
export function encodeUniform(optimizer: Optimizer, at: number, gradient: number): number {
  const row = optimizer.agentRows;
  const top = optimizer.tuning.top;
  const last = row[at + SYMBOL];
  const away = gradient - last * LEVEL;
  const heading = away > 0 ? 1 : -1;
  const hold = row[at + HOLD] < LEVEL / 2 ? row[at + HOLD] : -heading * LEAN;
  if (Math.abs(away) <= LEVEL / 2 + hold) return last + top;

  const turns = heading === -row[at + HEADING];
  const wanted = divide(turns ? gradient - heading * hold : gradient, LEVEL);
  const symbol = clamp(wanted, -top, top);
  if (symbol !== wanted) optimizer.clips++;
  if (symbol !== last) {
    row[at + HOLD] = turns ? (row[at + HOLD] + HOLD_STEP) % HOLD_LAP : 0;
    row[at + HEADING] = heading;
    row[at + SYMBOL] = symbol;
  }
  return symbol + top;
}

export function decodeUniform(optimizer: Optimizer, _linkAt: number, code: number): number {
  return code - optimizer.tuning.top;
}
