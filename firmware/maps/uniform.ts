import { clamp, divide } from "../integer.ts";
import { HEADING, HOLD, LEVEL, SHARE, SYMBOL } from "../layout.ts";
import type { Optimizer } from "../optimizer.ts";

/** What each turn of the symbol adds to the hold, and where the hold starts over, in gradient units. */
const HOLD_STEP = 10;
const HOLD_LAP = 499;

/**
 * The uniform quantizer, symbol = round(gradient/q), with hysteresis, because a price on the edge of a level
 * would chatter for ever. The symbol stays while the gradient is within q/2 + hold of it, and when it turns
 * back, it goes no further than it must. Each turn widens the hold; a move on the same way drops it. Just
 * short of q/2 the hold starts over from below zero, at a value that differs between agents: two neighbors
 * that would always cross an edge in the same round then cross it in different ones.
 */
export function encodeUniform(optimizer: Optimizer, at: number, gradient: number): number {
  const row = optimizer.agentRows;
  const top = optimizer.tuning.top;
  const last = row[at + SYMBOL];
  const hold = row[at + HOLD];
  const away = gradient - last * LEVEL;
  if (Math.abs(away) <= LEVEL / 2 + hold) return last + top;

  const heading = away > 0 ? 1 : -1;
  const turns = heading === -row[at + HEADING];
  const wanted = divide(turns ? gradient - heading * hold : gradient, LEVEL);
  const symbol = clamp(wanted, -top, top);
  if (symbol !== wanted) optimizer.clips++;
  if (symbol !== last) {
    const wider = hold + HOLD_STEP;
    row[at + HOLD] = turns
      ? wider < HOLD_LAP
        ? wider
        : (Math.abs(row[at + SHARE]) % HOLD_LAP) - HOLD_LAP
      : 0;
    row[at + HEADING] = heading;
    row[at + SYMBOL] = symbol;
  }
  return symbol + top;
}

export function decodeUniform(optimizer: Optimizer, _linkAt: number, code: number): number {
  return code - optimizer.tuning.top;
}
