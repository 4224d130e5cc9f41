import { clamp, divide } from "../integer.ts";
import { HEADING, HOLD, LEVEL, SYMBOL } from "../layout.ts";
import type { Optimizer } from "../optimizer.ts";

/** What each turn of the symbol adds to the hysteresis, in gradient units. */
const HOLD_STEP = 10;

/**
 * The uniform quantizer, symbol = round(gradient/q), with hysteresis: the symbol stays while the gradient
 * is within q/2 + hold of it. The hold grows, up to q/2, each time the symbol turns back, and is dropped
 * when the symbol moves on the same way. A price on the edge of a level would otherwise chatter for ever.
 */
export function encodeUniform(optimizer: Optimizer, at: number, gradient: number): number {
  const row = optimizer.agentRows;
  const top = optimizer.tuning.top;
  const last = row[at + SYMBOL];
  if (Math.abs(gradient - last * LEVEL) <= LEVEL / 2 + row[at + HOLD]) return last + top;

  const nearest = divide(gradient, LEVEL);
  const symbol = clamp(nearest, -top, top);
  if (symbol !== nearest) optimizer.clips++;
  if (symbol !== last) {
    const heading = symbol > last ? 1 : -1;
    row[at + HOLD] = heading === -row[at + HEADING] ? Math.min(row[at + HOLD] + HOLD_STEP, LEVEL / 2) : 0;
    row[at + HEADING] = heading;
    row[at + SYMBOL] = symbol;
  }
  return symbol + top;
}

export function decodeUniform(optimizer: Optimizer, _linkAt: number, code: number): number {
  return code - optimizer.tuning.top;
}
