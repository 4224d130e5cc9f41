/** The link law as the proximal law runs it. Nothing here calls a helper, since a call is dear on a board. */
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

/**
 * Books a round on one link end, unless its two symbols are within the band:
 *
 *     v ← β·v + gain·(theirs − mine)     share units × FINE
 *     share ← share + v                  whole units move; the rest is carried to the next round
 *
 * Rounding can add a level to the difference, which would keep a pair swinging across the band; so one is taken off.
 * Both ends round the transfer toward the lower symbol down, so the other end computes exactly −v and the sum is kept.
 */
export function proximalExchange(optimizer: Optimizer, at: number, linkAt: number, code: number): void {
  const links = optimizer.linkRows;
  const difference = optimizer.parts.decode(optimizer, linkAt, code) - optimizer.agentRows[at + SYMBOL];
  let velocity = 0;
  if (Math.abs(difference) > (optimizer.tuning.linkBand || 0)) {
    const sign = difference > 0 ? 1 : -1;
    velocity =
      links[linkAt + GAIN] * (optimizer.tuning.linkBand ? difference - sign : difference) +
      sign * Math.floor((sign * links[linkAt + VELOCITY] * optimizer.tuning.momentum) / FINE);
    const due = links[linkAt + REMAINDER] + velocity;
    const moved = sign * Math.floor((sign * due) / FINE);
    links[linkAt + REMAINDER] = due - moved * FINE;
    links[linkAt + TOTAL] += moved;
    optimizer.agentRows[at + SHARE] += moved;
    optimizer.moving = true;
  }
  links[linkAt + VELOCITY] = velocity;
}
