/** Both laws for any map h, on any graph. The `decode` part is h: it takes a code, and counts from `zeroCode`. */
import { scale, truncate } from "../integer.ts";
import { FINE, GAIN, LAW, REMAINDER, SHARE, SYMBOL, TOTAL, VELOCITY } from "../layout.ts";
import type { Optimizer } from "../optimizer.ts";
import { withinRoom, withoutRoom } from "./room.ts";
import type { LawTuning } from "./tuning.ts";

/**
 *     v ← β·v + inward gain·theirs − outward gain·mine      share units × FINE
 *
 * The other end computes exactly −v. Where theirs equals mine, a two-way link stops; a one-way link flows on,
 * but balance brings as much back, so that is no reason for another round.
 */
function book(
  optimizer: Optimizer,
  at: number,
  linkAt: number,
  code: number,
  theirs: number,
  mine: number,
): void {
  const tuning = optimizer.tuning as LawTuning;
  const links = optimizer.linkRows;
  let velocity = links[linkAt + GAIN] * (theirs - mine);
  if (tuning.gainTable) {
    const cell = links[linkAt + LAW] + 2 * (optimizer.round % tuning.period);
    velocity = tuning.gainTable[cell] * theirs - tuning.gainTable[cell + 1] * mine;
  }
  if (theirs !== mine) {
    velocity += scale(links[linkAt + VELOCITY], tuning.momentum, FINE);
    optimizer.moving = true;
  }
  const due = links[linkAt + REMAINDER] + velocity;
  let moved = truncate(due, FINE);
  links[linkAt + VELOCITY] = velocity;
  links[linkAt + REMAINDER] = due - moved * FINE;
  if (tuning.mostLinks) moved = withinRoom(optimizer, at, code, moved);
  links[linkAt + TOTAL] += moved;
  optimizer.agentRows[at + SHARE] += moved;
}

/** share += η·W·(h(theirs) − h(mine)) */
export function exchangeByLink(optimizer: Optimizer, at: number, linkAt: number, code: number): void {
  const tuning = optimizer.tuning as LawTuning;
  const theirs = optimizer.parts.decode(optimizer, linkAt, withoutRoom(optimizer, code));
  const mine = optimizer.parts.decode(optimizer, linkAt, optimizer.agentRows[at + SYMBOL] + tuning.zeroCode);
  book(optimizer, at, linkAt, code, theirs, mine);
}

/** share += η·W·h(theirs − mine). h is exactly odd, so the two ends agree. */
export function exchangeByNode(optimizer: Optimizer, at: number, linkAt: number, code: number): void {
  const difference = withoutRoom(optimizer, code) - optimizer.agentRows[at + SYMBOL];
  book(optimizer, at, linkAt, code, optimizer.parts.decode(optimizer, linkAt, difference), 0);
}
