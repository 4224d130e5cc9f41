/** The states of a fleet, and every move between them. What a move is judged by is its setpoints and the total alone. */
import type { Plan } from "../../plan/plan.ts";
import { toAmount, toUnits } from "../../scenario/amounts.ts";
import type { ScenarioEvent } from "../../scenario/scenario.ts";
import { type BoardState, BoardStates, type BoardStep, type Frame, OPERATOR } from "./board-states.ts";
import type { Version } from "./version.ts";

export interface FleetState {
  boards: BoardState[];
  /** The frames under way, oldest first. */
  frames: Frame[];
  /** How many changes the operator has finished, and whether a command of the next has been sent. */
  changesDone: number;
  isChanging: boolean;
  faults: number;
  lostRecords: number;
  /** The move that led here, what it broke, and the state before it. */
  move: () => string;
  breach?: string;
  before?: FleetState;
}

const HARMS = { cut: "loses power", wipe: "is wiped", flip: "has a bit of its record flipped" } as const;

export class FleetStates {
  readonly first: FleetState;
  readonly changes: ScenarioEvent[];
  readonly boards: BoardStates[];
  private readonly ids: string[];
  /** The total after each number of changes. */
  private readonly totalUnits: number[];
  private readonly frames = new Map<string, Frame>();

  constructor(
    readonly plan: Plan,
    readonly version: Version,
  ) {
    this.ids = plan.scenario.agents.map(({ id }) => id);
    this.changes = plan.scenario.events ?? [];
    this.totalUnits = [plan.totalUnits];
    for (const [at, { total }] of this.changes.entries())
      this.totalUnits.push(
        total === undefined ? this.totalUnits[at] : toUnits(total, plan.scale.decimals, "down"),
      );
    const keepFrame = (frame: Frame): Frame => this.keepFrame(frame);
    this.boards = this.ids.map((_, i) => new BoardStates(version, i, plan.lowestUnits[i], keepFrame));
    const counts = { changesDone: 0, isChanging: false, faults: 0, lostRecords: 0 };
    this.first = { boards: this.boards.map(({ first }) => first), frames: [], ...counts, move: () => "" };
  }

  keyOf({ boards, frames, changesDone, isChanging, faults, lostRecords }: FleetState): string {
    const ids = boards.map((board, i) => this.boards[i].idOf(board));
    return [changesDone, +isChanging, faults, lostRecords, ids, frames.map(({ id }) => id).sort()].join();
  }

  /** Every move, with or without those that are faults. A frame may be late or lost at no cost. */
  moves(state: FleetState, withFaults: boolean): FleetState[] {
    const { ids } = this;
    const next: FleetState[] = [];
    const addSteps = (from: FleetState, index: number, steps: BoardStep[]): void => {
      for (const step of withFaults ? steps : steps.slice(0, 1)) next.push(this.after(from, index, step));
    };
    for (const [at, frame] of state.frames.entries()) {
      if (state.frames.indexOf(frame) < at) continue;
      const frames = state.frames.toSpliced(at, 1);
      const board = state.boards[frame.to];
      const moved = (how: string, change: Partial<FleetState>): FleetState => ({
        ...state,
        ...change,
        before: state,
        move: () => this.frameText(frame, how),
      });
      next.push(moved("is lost", { frames }));
      if (!board.program) continue;
      const steps = this.boards[frame.to].steps(board, { frame });
      addSteps(moved("arrives", { frames }), frame.to, steps);
      const [hurried] = this.boards[frame.to].steps(board, { frame, isHurried: true });
      if (hurried.board !== steps[0].board)
        addSteps(moved("arrives, with no time for a tick", { frames }), frame.to, [hurried]);
      if (withFaults)
        addSteps(moved("arrives, and will again", { faults: state.faults + 1 }), frame.to, [steps[0]]);
    }
    for (const [i, board] of state.boards.entries()) {
      if (this.mayWake(state, i)) addSteps(this.woken(state, i), i, this.boards[i].steps(board, "timer"));
      for (const harm of withFaults ? (Object.keys(HARMS) as (keyof typeof HARMS)[]) : []) {
        if (harm === "cut" ? !board.program : !board.slots.some(Boolean)) continue;
        const counts = { faults: state.faults + 1, lostRecords: state.lostRecords + Number(harm !== "cut") };
        const from = { ...state, ...counts, before: state, move: () => `${ids[i]} ${HARMS[harm]}` };
        next.push(this.after(from, i, this.boards[i].harmed(board, harm)));
      }
    }
    const operated = this.operate(state);
    return operated ? [...next, operated] : next;
  }

  /** The move of a fleet that nothing disturbs: the oldest frame, or else the operator, or else the earliest timer. */
  plainMove(state: FleetState, isKept: boolean): FleetState {
    const stepOf = (index: number, input: Parameters<BoardStates["step"]>[1]): BoardStep => {
      const [states, board] = [this.boards[index], state.boards[index]];
      return isKept ? states.steps(board, input)[0] : states.step(board, input);
    };
    const [frame] = state.frames;
    if (frame) {
      const isHeard = Boolean(state.boards[frame.to].program);
      const move = (): string => this.frameText(frame, isHeard ? "arrives" : "is lost");
      const from = { ...state, frames: state.frames.slice(1), before: state, move };
      return isHeard ? this.after(from, frame.to, stepOf(frame.to, { frame })) : from;
    }
    const wakesMs = this.wakesMs(state);
    const wakeMs = Math.min(...wakesMs);
    const index = wakesMs.indexOf(wakeMs);
    // The operator looks after each timer, so that a command which waits for the flash is not sent for ever.
    const next = this.after(this.woken(state, index), index, stepOf(index, "timer"));
    const isDue = !next.breach && wakeMs >= (this.changes[state.changesDone]?.atMs ?? Infinity);
    return (isDue && this.operate(next)) || next;
  }

  /** When each board next acts by itself. */
  wakesMs(state: FleetState): number[] {
    return state.boards.map(({ program, nowMs }, i) =>
      this.mayWake(state, i) ? (program?.wakeMs ?? nowMs) : Infinity,
    );
  }

  isReleasing({ isChanging, changesDone }: FleetState): boolean {
    return isChanging && this.changes[changesDone].action === "release";
  }

  /** The operator has vouched that a board which is being released is off. */
  private mayWake(state: FleetState, index: number): boolean {
    return !(this.isReleasing(state) && this.changes[state.changesDone].agent === this.ids[index]);
  }

  private woken(state: FleetState, index: number): FleetState {
    const what = state.boards[index].program ? "'s timer fires" : " boots";
    return { ...state, before: state, move: () => this.ids[index] + what };
  }

  private operate(state: FleetState): FleetState | undefined {
    const { boards, frames, changesDone } = state;
    const change = this.changes[changesDone];
    if (!change) return undefined;
    const reports = boards.map(({ report }) => report);
    const step = this.version.nextStep(reports, change, changesDone + 1);
    const moved = (what: string): FleetState => ({
      ...state,
      before: state,
      move: () => `the operator ${what} change ${changesDone + 1}`,
    });
    if (step.state === "in force") {
      const next = { ...moved("has finished"), changesDone: changesDone + 1, isChanging: false };
      return { ...next, breach: this.overTotal(next, 0) };
    }
    const commands = (step.state === "pending" ? step.commands : [])
      .map(({ index, bytes }) => this.keepFrame({ from: OPERATOR, to: index, bytes }))
      .filter((command) => !frames.includes(command));
    if (commands.length === 0) return undefined;
    const next = { ...moved("sends a command of"), frames: [...frames, ...commands], isChanging: true };
    if (change.action !== "release") return next;
    const index = this.ids.indexOf(change.agent as string);
    return this.after(next, index, this.boards[index].harmed(boards[index], "off"));
  }

  /** Puts a board's step into a state that is not in use yet. */
  private after(from: FleetState, index: number, step: BoardStep): FleetState {
    const { board, sent, cut, leastUnits, mostUnits } = step;
    const next = { ...from, boards: from.boards.with(index, board), frames: from.frames.concat(sent) };
    if (cut) {
      next.faults++;
      next.move = () => `${from.move()}, and ${this.ids[index]} loses power ${cut}`;
    }
    const isWithin = leastUnits >= this.plan.lowestUnits[index] && mostUnits <= this.plan.maxUnits[index];
    next.breach = isWithin
      ? this.overTotal(next, mostUnits - board.setpointUnits)
      : `${this.ids[index]}'s setpoint is outside its limits.`;
    return next;
  }

  /** `peakUnits` is how much higher the sum was a moment ago. */
  private overTotal(state: FleetState, peakUnits: number): string | undefined {
    const { boards, changesDone, isChanging, lostRecords } = state;
    const sumUnits = boards.reduce((sum, { setpointUnits }) => sum + setpointUnits, peakUnits);
    if (sumUnits <= this.totalUnits[changesDone] && !isChanging) return undefined;
    const oldest = lostRecords > this.version.bearableLosses ? 0 : changesDone;
    const totalUnits = Math.max(...this.totalUnits.slice(oldest, changesDone + Number(isChanging) + 1));
    const [sum, total] = [sumUnits, totalUnits].map(
      (units) => () => toAmount(units, this.plan.scale.decimals),
    );
    return sumUnits <= totalUnits
      ? undefined
      : `The setpoints add up to ${sum()}, above the total (${total()}).`;
  }

  private keepFrame(frame: Frame): Frame {
    const key = `${frame.from} ${frame.to} ${frame.bytes}`;
    if (!this.frames.has(key)) this.frames.set(key, { ...frame, id: this.frames.size });
    return this.frames.get(key) as Frame;
  }

  private frameText({ from, to, bytes }: Frame, how: string): string {
    const what = from === OPERATOR ? "a command" : `${this.ids[from]}'s frame of ${bytes.length} bytes`;
    return `${what} for ${this.ids[to]} ${how}`;
  }
}
