/**
 * The simulator's inner loop: in a round, every agent speaks, and then every agent books its links.
 *
 * An agent that did not move in the last round, and hears what it heard then, would do the same again, so it
 * can be skipped. Late in a large fleet's run, that is most of them.
 */
import { LINK_CELLS, SHARE } from "../../firmware/optimizer/layout.ts";
import { type Optimizer, speak } from "../../firmware/optimizer/optimizer.ts";
import { codeOf, type FrameShape, frameOf } from "../../firmware/wire/round-frame.ts";

const IDLE = 0;
export const DUE = 1;

export interface Fleet {
  /** It holds every agent's row, of `rowCells` each. */
  optimizer: Optimizer;
  rowCells: number;
  shape: FrameShape;
  firstEnd: Int32Array;
  neighbor: Int32Array;
  /** What each agent's neighbors read from its latest frame. */
  codes: Float64Array;

  skips: boolean;
  /** The agents that take part in this round are the first `dueCount` of these. */
  due: Int32Array;
  dueCount: number;
  /** For each agent: IDLE, DUE in this round, or more if it is due in the next too. */
  stirs: Int32Array;

  rounds: number;
  /** Whether any agent moved in the last round. */
  moving: boolean;
  /** The sum of the shares less the total, and the worst that it has been after any round. */
  excessUnits: number;
  sumErrorUnits: number;
}

function noteMove(fleet: Fleet, i: number): void {
  const moving = fleet.optimizer.moving;
  fleet.optimizer.moving = false;
  if (moving) fleet.moving = true;
  if (fleet.skips) fleet.stirs[i] += Number(moving);
}

function wakeAround(fleet: Fleet, i: number): void {
  fleet.stirs[i]++;
  const lastEnd = fleet.firstEnd[i + 1];
  for (let end = fleet.firstEnd[i]; end < lastEnd; end++) {
    const j = fleet.neighbor[end];
    if (fleet.stirs[j] === IDLE) {
      fleet.stirs[j] = DUE;
      fleet.due[fleet.dueCount++] = j;
    }
  }
}

function speakAll(fleet: Fleet): void {
  const shape = fleet.shape;
  const tag = fleet.rounds % shape.tags;
  const count = fleet.dueCount;
  for (let place = 0; place < count; place++) {
    const i = fleet.due[place];
    const code = codeOf(shape, frameOf(shape, tag, speak(fleet.optimizer, i * fleet.rowCells)));
    noteMove(fleet, i);
    if (fleet.skips && code !== fleet.codes[i]) wakeAround(fleet, i);
    fleet.codes[i] = code;
  }
}

function exchangeAll(fleet: Fleet): void {
  const optimizer = fleet.optimizer;
  const count = fleet.dueCount;
  let addedUnits = 0;
  for (let place = 0; place < count; place++) {
    const i = fleet.due[place];
    const at = i * fleet.rowCells;
    const beforeUnits = optimizer.agentRows[at + SHARE];
    const lastEnd = fleet.firstEnd[i + 1];
    for (let end = fleet.firstEnd[i]; end < lastEnd; end++) {
      optimizer.parts.exchange(optimizer, at, end * LINK_CELLS, fleet.codes[fleet.neighbor[end]]);
    }
    noteMove(fleet, i);
    addedUnits += optimizer.agentRows[at + SHARE] - beforeUnits;
  }
  fleet.excessUnits += addedUnits;
}

/** Lists the agents in their order, which keeps the next round's reads close together. */
function listDue(fleet: Fleet): void {
  let count = 0;
  for (let i = 0; i < fleet.due.length; i++) {
    fleet.due[count] = i;
    fleet.stirs[i] = Number(fleet.stirs[i] > DUE);
    count += fleet.stirs[i];
  }
  fleet.dueCount = count;
}

/** Runs until the fleet is at rest, or has run `lastRound` rounds in all. */
export function runRounds(fleet: Fleet, lastRound: number): void {
  while (fleet.moving && fleet.rounds < lastRound) {
    fleet.moving = false;
    fleet.optimizer.round = fleet.rounds;
    speakAll(fleet);
    exchangeAll(fleet);
    fleet.sumErrorUnits = Math.max(fleet.sumErrorUnits, Math.abs(fleet.excessUnits));
    fleet.rounds++;
    if (fleet.skips) listDue(fleet);
  }
}
