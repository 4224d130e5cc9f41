/**
 * From every state of a fleet's plain run, from its boot through its changes to rest, this tries every sequence of
 * moves up to a depth. It goes breadth first, so a counterexample is as short as any.
 */
import type { Plan } from "../../plan/plan.ts";
import { type FleetState, FleetStates } from "./fleet-states.ts";
import { type Version, versionOf } from "./version.ts";

export interface Bounds {
  /** The most moves, and how many of them may be faults. */
  depth: number;
  faults: number;
  /** From each state of at most this depth, the fleet also runs on undisturbed, and must come to the same rest. */
  restDepth: number;
}

export interface Findings {
  /** The states of the plain run, of the fleet and of single boards, and how many were run on to rest. */
  plainStates: number;
  fleetStates: number;
  boardStates: number;
  rested: number;
  /** What was broken, and then each move that led there from the plain run. */
  counterexample?: string[];
}

/** Setpoints are the same if they differ by less than this part of the total. */
const TOLERANCE = 0.05;
/** A fleet rests once no setpoint has changed for this many timeouts, and is stuck after this many. */
const CALM_TIMEOUTS = 2;
const STUCK_TIMEOUTS = 100;

const setpointsOf = ({ boards }: FleetState): number[] => boards.map(({ setpointUnits }) => setpointUnits);

/** Plain moves until the fleet is calm and `isDone`, or a promise is broken. Returns the last state. */
function runOn(
  states: FleetStates,
  start: FleetState,
  isKept: boolean,
  isDone: (state: FleetState) => boolean,
): FleetState {
  const { timeoutMs } = states.plan.fleet;
  const latestMs = ({ boards }: FleetState): number => Math.max(...boards.map(({ nowMs }) => nowMs));
  const startMs = Math.max(latestMs(start), ...states.changes.map(({ atMs }) => atMs));
  let [state, busyMs] = [start, latestMs(start)];
  while (!state.breach) {
    if (state.frames.length === 0) {
      if (Math.min(...states.wakesMs(state)) > busyMs + CALM_TIMEOUTS * timeoutMs && isDone(state)) break;
      if (latestMs(state) > startMs + STUCK_TIMEOUTS * timeoutMs)
        return {
          ...start,
          breach: `The fleet does not recover: its setpoints stay at ${setpointsOf(state)} units.`,
        };
    }
    const { boards, changesDone } = state;
    state = states.plainMove(state, isKept);
    const hasSet = state.boards.some(({ setpointUnits }, i) => setpointUnits !== boards[i].setpointUnits);
    if (hasSet || state.changesDone > changesDone) busyMs = latestMs(state);
  }
  return state;
}

function lineage(state: FleetState, isFirst: (state: FleetState) => boolean): FleetState[] {
  const line = [state];
  while (!isFirst(state) && state.before) {
    state = state.before;
    line.push(state);
  }
  return line.reverse();
}

export function search(plan: Plan, bounds: Bounds, version: Version = versionOf(plan)): Findings {
  const states = new FleetStates(plan, version);
  const hasChanged = ({ changesDone }: FleetState): boolean => changesDone === states.changes.length;
  const end = runOn(states, states.first, true, hasChanged);
  const plain = lineage(end, () => false);
  const seen = new Set(plain.map((state) => states.keyOf(state)));
  let rested = 0;

  const goal = setpointsOf(end);
  const isRecovered = (state: FleetState): boolean =>
    state.lostRecords > version.bearableLosses ||
    (states.isReleasing(state) && !version.canRelease(state.boards.map(({ report }) => report))) ||
    (hasChanged(state) &&
      setpointsOf(state).every((units, i) => Math.abs(units - goal[i]) < TOLERANCE * plan.totalUnits));

  function firstBroken(): FleetState | undefined {
    let level = plain;
    for (let depth = 1; depth <= bounds.depth; depth++) {
      const below: FleetState[] = [];
      for (const from of level) {
        for (const state of states.moves(from, from.faults < bounds.faults)) {
          if (state.breach) return state;
          if (seen.size === seen.add(states.keyOf(state)).size) continue;
          if (depth < bounds.depth) below.push(state);
          if (depth > bounds.restDepth) continue;
          rested++;
          const last = runOn(states, state, false, isRecovered);
          if (last.breach) return last;
        }
      }
      level = below;
    }
    return undefined;
  }

  const broken = end.breach ? end : firstBroken();
  const [start, ...moved] = broken ? lineage(broken, (state) => plain.includes(state)) : [];
  return {
    plainStates: plain.length,
    fleetStates: seen.size,
    boardStates: states.boards.reduce((sum, { count }) => sum + count, 0),
    rested,
    counterexample: broken && [
      broken.breach as string,
      `after ${plain.indexOf(start)} moves of the plain run`,
      ...moved.map(({ move }) => move()),
    ],
  };
}
