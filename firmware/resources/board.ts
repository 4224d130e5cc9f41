/**
 * A board with several resources: one ordinary agent for each, with its own links, ledger and record. They take their
 * rounds in step, and share one coupling. After each call, the caller sees that `tickBoard` is called by `wakeMs`.
 */

import { SHARE } from "../optimizer/layout.ts";
import type { Optimizer, Parts } from "../optimizer/optimizer.ts";
import { receiveFrame, startAgent, tick } from "../v1/agent.ts";
import { enterEpoch, isLive } from "../v1/rounds/rounds.ts";
import type { Settings } from "../v1/settings.ts";
import type { Agent } from "../v1/state.ts";
import type { Bytes } from "../wire/packing.ts";
import { type Coupling, type CouplingTerms, couple, createCoupling } from "./coupling.ts";
import { pointOf } from "./forms.ts";
import { type SetpointTerms, setpointsOf } from "./setpoints.ts";

export interface BoardTerms extends CouplingTerms, SetpointTerms {}

/** As `Port`, for all resources. Resource r keeps its records in slots 2·r and 2·r + 1. */
export interface BoardPort {
  sendFrame: (resource: number, neighbor: number, frame: Bytes) => void;
  sendReport: (resource: number, fields: number[]) => void;
  storeRecord: (slot: number, record: Bytes) => void;
  readRecord: (slot: number) => Bytes | undefined;
  applySetpoints: (setpointUnits: number[]) => void;
}

/** The gradient comes from the coupling. */
export type CommonParts = Omit<Parts, "gradient">;

export interface Board {
  boardTerms: BoardTerms;
  boardPort: BoardPort;
  agents: Agent[];
  coupling: Coupling;
  /** The epoch and round that the coupling's gradients are for. */
  coupledEpoch: number;
  coupledRound: number;
  /** Each agent's own setpoint: what the board may use of that resource. */
  usableUnits: number[];
  toldUnits: number[];
  /** Whether the own coordinates may have moved since the device was told, and when it may next hear of that. */
  untold: boolean;
  nextTellMs: number;
  wakeMs: number;
}

function tell(board: Board): void {
  const terms = board.boardTerms;
  const point = pointOf(terms.shareAxes, board.usableUnits).concat(board.coupling.ownCoordinates);
  const units = setpointsOf(terms, point, board.usableUnits);
  board.untold = false;
  if (units.every((value: number, k: number) => value === board.toldUnits[k])) return;
  board.toldUnits = units;
  board.boardPort.applySetpoints(units);
}

/**
 * A round starts only when the board's other agents have finished the one before. Within an epoch, rounds have the
 * same numbers on all boards, so each wait is for an earlier round, and no waits can form a circle.
 */
function mayStart(board: Board, agent: Agent): boolean {
  for (const other of board.agents) {
    if (other.links.some(isLive) && (other.epoch !== agent.epoch || other.round < agent.round)) return false;
  }
  if (board.coupledEpoch !== agent.epoch || board.coupledRound !== agent.round) {
    board.coupledEpoch = agent.epoch;
    board.coupledRound = agent.round;
    const shareUnits = board.agents.map((other: Agent) => other.optimizer.agentRows[SHARE]);
    couple(board.boardTerms, board.coupling, shareUnits);
    if (board.coupling.stirred && board.coupling.ownCoordinates.length) board.untold = true;
    for (const other of board.agents) other.optimizer.moving = true;
  }
  return true;
}

function startResource(
  board: Board,
  resource: number,
  settings: Settings,
  parts: CommonParts,
  life: number,
  nowMs: number,
): Agent {
  const outer = board.boardPort;
  return startAgent(
    settings,
    {
      gradient: (optimizer: Optimizer): number => {
        if (board.coupling.stirred) optimizer.moving = true;
        return board.coupling.gradients[resource];
      },
      limit: parts.limit,
      encode: parts.encode,
      decode: parts.decode,
      exchange: parts.exchange,
      mayStart: (agent: Agent): boolean => mayStart(board, agent),
    },
    {
      sendFrame: (link: number, frame: Bytes) => outer.sendFrame(resource, settings.neighbors[link], frame),
      sendReport: (fields: number[]) => outer.sendReport(resource, fields),
      storeRecord: (slot: number, record: Bytes) => outer.storeRecord(2 * resource + slot, record),
      applySetpoint: (units: number) => {
        board.usableUnits[resource] = units;
        // Every agent has a min, and so names a setpoint as it boots. The device waits for the last of them.
        if (board.usableUnits.length === board.boardTerms.shareAxes.length) tell(board);
      },
    },
    [outer.readRecord(2 * resource), outer.readRecord(2 * resource + 1)],
    life,
    nowMs,
  );
}

/** `life` is as for `startAgent`. */
export function startResourcesBoard(
  boardTerms: BoardTerms,
  resources: Settings[],
  parts: CommonParts,
  boardPort: BoardPort,
  life: number,
  nowMs: number,
): Board {
  const board: Board = {
    boardTerms,
    boardPort,
    agents: [],
    coupling: createCoupling(boardTerms),
    coupledEpoch: 0,
    coupledRound: 0,
    usableUnits: [],
    toldUnits: [],
    untold: false,
    nextTellMs: 0,
    wakeMs: nowMs,
  };
  for (let r = 0; r < resources.length; r++) {
    board.agents.push(startResource(board, r, resources[r], parts, life, nowMs));
  }
  return board;
}

/** Changes whenever an agent enters an epoch, or starts or finishes a round. */
function progressOf(board: Board): string {
  return board.agents.map((agent: Agent) => `${agent.epoch} ${agent.round} ${agent.code}`).join();
}

export function tickBoard(board: Board, nowMs: number): void {
  let before: string;
  do {
    before = progressOf(board);
    let epoch = 0;
    for (const agent of board.agents) epoch = Math.max(epoch, agent.epoch);
    for (const agent of board.agents) {
      if (agent.epoch && agent.epoch < epoch) enterEpoch(agent, epoch);
      tick(agent, nowMs);
    }
  } while (before !== progressOf(board));

  // Own coordinates move every round; the device hears of them at the pace of payments.
  if (board.untold && nowMs >= board.nextTellMs) {
    board.nextTellMs = nowMs + board.agents[0].settings.storeMs;
    tell(board);
  }
  board.wakeMs = board.untold ? board.nextTellMs : Infinity;
  for (const agent of board.agents) board.wakeMs = Math.min(board.wakeMs, agent.wakeMs);
}

/** A frame from an agent, by its index. One that is not from a neighbor, or for no resource, is ignored. */
export function receiveBoardFrame(
  board: Board,
  resource: number,
  from: number,
  frame: Bytes,
  nowMs: number,
): void {
  const agent = board.agents[resource];
  const place = agent ? agent.settings.neighbors.indexOf(from) : -1;
  if (place < 0) return;
  receiveFrame(agent, place, frame, nowMs);
  tickBoard(board, nowMs);
}
