/** One round of the link law, as one agent sees it: `speak`, then `exchange` on each link. */
import { scale, truncate } from "./integer.ts";
import { FINE, GAIN, LINK_CELLS, REMAINDER, SHARE, SYMBOL, TOTAL, VELOCITY } from "./layout.ts";

/** The integers that all agents of a fleet have in common. */
export interface Tuning {
  /** The largest symbol. Symbols run from −top to top. */
  top: number;
  /** The largest code that a frame may carry. */
  mostCode: number;
  /** Distances in share units are cut to this before they are multiplied, so nothing overflows. */
  reachUnits: number;
  /** β, times FINE. */
  momentum: number;
  /** The parameters of the `limit` part. */
  limitTerms: number[];
  /** An agent's own estimate, of the price or a multiplier, stands still within this many gradient units. */
  deadBand?: number;
  /** Under the proximal law, a link rests while its two symbols differ by no more than this. */
  linkBand?: number;
  /** Under the proximal law, the rounds from one chance for λ to leap to the next. */
  lapRounds?: number;
}

/** The pieces that a scenario chooses. A board's program holds only its own. `at` is a row's first cell. */
export interface Parts {
  /** The cost's gradient at the agent's share. */
  gradient: (optimizer: Optimizer, at: number) => number;
  /** The gradient with the limits' push added. */
  limit: (optimizer: Optimizer, at: number, gradient: number) => number;
  /** Sets the agent's SYMBOL and returns the code that its frames carry, from 0 to `mostCode`. */
  encode: (optimizer: Optimizer, at: number, gradient: number) => number;
  /** The symbol that a neighbor's code stands for. */
  decode: (optimizer: Optimizer, linkAt: number, code: number) => number;
  /** Books a round on one link end. */
  exchange: (optimizer: Optimizer, at: number, linkAt: number, code: number) => void;
}

export interface Optimizer {
  tuning: Tuning;
  parts: Parts;
  agentRows: Float64Array;
  linkRows: Float64Array;
  /** Rounds completed in this epoch. The caller counts them. */
  round: number;
  /** Set by whatever would make one more round differ from the last. The caller clears it. */
  moving: boolean;
  /** How many gradients have fallen outside the quantizer's range. */
  clips: number;
}

export function createOptimizer(
  tuning: Tuning,
  parts: Parts,
  agentRows: Float64Array,
  linkEnds: number,
): Optimizer {
  const linkRows = new Float64Array(linkEnds * LINK_CELLS);
  return { tuning, parts, agentRows, linkRows, round: 0, moving: true, clips: 0 };
}

/** The code that this agent sends to every neighbor in this round. */
export function speak(optimizer: Optimizer, at: number): number {
  const parts = optimizer.parts;
  return parts.encode(optimizer, at, parts.limit(optimizer, at, parts.gradient(optimizer, at)));
}

/**
 * Books a round on one link end:
 *
 *     v ← β·v + gain·(theirs − mine)     share units × FINE
 *     share ← share + v                  whole units move; the rest is carried to the next round
 *
 * The other end computes exactly −v, so the sum is kept. Equal symbols stop the link at once: without
 * that, momentum would carry a fleet through its resting point again and again.
 */
export function exchange(optimizer: Optimizer, at: number, linkAt: number, code: number): void {
  const links = optimizer.linkRows;
  const difference = optimizer.parts.decode(optimizer, linkAt, code) - optimizer.agentRows[at + SYMBOL];
  let velocity = links[linkAt + GAIN] * difference;
  if (optimizer.tuning.momentum && difference)
    velocity += scale(links[linkAt + VELOCITY], optimizer.tuning.momentum, FINE);
  const due = links[linkAt + REMAINDER] + velocity;
  const moved = truncate(due, FINE);
  links[linkAt + VELOCITY] = velocity;
  links[linkAt + REMAINDER] = due - moved * FINE;
  links[linkAt + TOTAL] += moved;
  optimizer.agentRows[at + SHARE] += moved;
  if (difference) optimizer.moving = true;
}

/** Starts a link end afresh from a total that the other end holds too, negated. */
export function restartLink(optimizer: Optimizer, at: number, linkAt: number, totalUnits: number): void {
  const links = optimizer.linkRows;
  optimizer.agentRows[at + SHARE] += totalUnits - links[linkAt + TOTAL];
  links[linkAt + TOTAL] = totalUnits;
  for (let cell = REMAINDER; cell < LINK_CELLS; cell++) links[linkAt + cell] = 0;
}
