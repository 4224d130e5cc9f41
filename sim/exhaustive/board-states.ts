/**
 * The states of one board, and the steps between them. Each board has a clock of its own, which moves only when its
 * timer fires, so the search covers every delay. A state that is reached twice is kept once, and so is each step from
 * it: the real agent runs once for each, however many states of the fleet hold it.
 */
import type { Bytes } from "../../firmware/wire/packing.ts";
import type { Hardware, Program, Slots } from "../clocked/firmware.ts";
import { Copier } from "./copier.ts";
import type { Version } from "./version.ts";

export const OPERATOR = -1;

export interface Frame {
  from: number;
  to: number;
  bytes: Bytes;
  /** The same for equal frames, once they are kept. */
  id?: number;
}

export interface BoardState {
  /** Absent while there is no power. */
  program?: Program;
  report?: unknown;
  slots: Slots;
  /** What its device was last told. */
  setpointUnits: number;
  nowMs: number;
  boots: number;
}

export interface BoardStep {
  board: BoardState;
  sent: Frame[];
  /** The least and the most that the device was told on the way. */
  leastUnits: number;
  mostUnits: number;
  /** Where the power failed, if it did. */
  cut?: string;
}

/** A frame that arrives; one that arrives with no time for a tick after it; or the timer, or else a boot. */
export type Input = { frame: Frame; isHurried?: boolean } | "timer";

type Act = { frame: Frame } | { slot: number; record: Bytes } | { units: number } | { report: unknown };

export type Harm = "cut" | "wipe" | "flip" | "off";

/** Far enough apart that no count which starts from one life reaches another. */
const LIFE_GAP = 100_003;

function flipped(record: Bytes): Bytes {
  const at = record.length >> 1;
  return record.slice(0, at) + String.fromCharCode(record.charCodeAt(at) ^ 1) + record.slice(at + 1);
}

export class BoardStates {
  readonly first: BoardState;
  private readonly copier: Copier;
  private readonly byFingerprint = new Map<string, BoardState>();
  private readonly kept = new Map<BoardState, { id: number; steps: Map<number | Harm, BoardStep[]> }>();
  private readonly hardware: Hardware<unknown>;
  private acts: Act[] = [];

  constructor(
    private readonly version: Version,
    private readonly index: number,
    private readonly lowestUnits: number,
    private readonly keepFrame: (frame: Frame) => Frame,
  ) {
    this.hardware = {
      send: (receivers, bytes) => {
        for (const to of receivers) this.acts.push({ frame: { from: index, to, bytes } });
      },
      store: (slot, record) => this.acts.push({ slot, record }),
      setSetpoint: (units) => this.acts.push({ units }),
      report: (report) => this.acts.push({ report }),
    };
    const blank = { slots: [undefined, undefined], setpointUnits: lowestUnits, nowMs: 0, boots: 0 };
    this.copier = new Copier(this.boot(blank), this.boot(blank));
    this.first = this.keep(blank);
  }

  get count(): number {
    return this.kept.size;
  }

  idOf(board: BoardState): number | undefined {
    return this.kept.get(board)?.id;
  }

  /** The whole step, and then each that a power cut ends at a flash write. `board` and the frame are kept ones. */
  steps(board: BoardState, input: Input): BoardStep[] {
    const key = input === "timer" ? -1 : 2 * (input.frame.id as number) + Number(Boolean(input.isHurried));
    return this.remember(board, key, () => this.run(board, input, true));
  }

  /** The whole step alone, and far cheaper: nothing is kept, and a state that was not kept is used up. */
  step(board: BoardState, input: Input): BoardStep {
    return this.run(board, input, false)[0];
  }

  /** The power fails between two steps. With "off", the device is switched off too. */
  harmed(board: BoardState, harm: Harm): BoardStep {
    const work = (): BoardStep[] => {
      const newest = harm === "flip" ? this.version.firmware.newestSlot(board.slots) : undefined;
      const slots = board.slots.map((record, slot) =>
        harm === "wipe" ? undefined : slot === newest ? flipped(record as Bytes) : record,
      );
      const units = harm === "off" ? this.lowestUnits : board.setpointUnits;
      const after = { slots, setpointUnits: units, nowMs: board.nowMs, boots: board.boots };
      return [{ board: after, sent: [], leastUnits: units, mostUnits: units }];
    };
    return (this.kept.has(board) ? this.remember(board, harm, work) : work())[0];
  }

  private remember(board: BoardState, key: number | Harm, work: () => BoardStep[]): BoardStep[] {
    const { steps } = this.kept.get(board) as { steps: Map<number | Harm, BoardStep[]> };
    let found = steps.get(key);
    if (!found) {
      found = work().map((step) => ({
        ...step,
        board: this.keep(step.board),
        sent: step.sent.map(this.keepFrame),
      }));
      steps.set(key, found);
    }
    return found;
  }

  private keep(board: BoardState): BoardState {
    const { program, report, slots, setpointUnits, nowMs, boots } = board;
    const fingerprint = this.copier.fingerprint([program, report, slots, setpointUnits, nowMs, boots]);
    const known = this.byFingerprint.get(fingerprint);
    if (known) return known;
    this.byFingerprint.set(fingerprint, board);
    this.kept.set(board, { id: this.kept.size, steps: new Map() });
    return board;
  }

  private boot({ slots, boots, nowMs }: BoardState): Program {
    const life = LIFE_GAP * (16 * boots + this.index + 1);
    return this.version.firmware.boot(this.index, this.hardware, [...slots], life, nowMs);
  }

  private run(board: BoardState, input: Input, withCuts: boolean): BoardStep[] {
    let { program, nowMs, boots } = board;
    this.acts = [];
    if (!program) [program, boots] = [this.boot(board), boots + 1];
    else {
      if (this.kept.has(board)) program = this.copier.copy(program);
      if (input === "timer") nowMs = Math.max(nowMs, program.wakeMs);
      else if (input.frame.from === OPERATOR) this.version.command(program, input.frame.bytes, nowMs);
      else program.receive(input.frame.from, input.frame.bytes, nowMs);
      if (program.wakeMs <= nowMs && (input === "timer" || !input.isHurried)) program.tick(nowMs);
    }

    let { slots, setpointUnits, report } = board;
    let [leastUnits, mostUnits] = [setpointUnits, setpointUnits];
    const sent: Frame[] = [];
    const cuts: BoardStep[] = [];
    const cutShort = (cut: string, left: Slots): void => {
      const after = { slots: left, setpointUnits, nowMs, boots };
      cuts.push({ board: after, sent: [...sent], leastUnits, mostUnits, cut });
    };
    for (const act of this.acts) {
      if ("frame" in act) sent.push(act.frame);
      else if ("report" in act) report = act.report;
      else if ("units" in act) {
        setpointUnits = act.units;
        [leastUnits, mostUnits] = [Math.min(leastUnits, act.units), Math.max(mostUnits, act.units)];
      } else {
        const { slot, record } = act;
        if (withCuts) {
          cutShort(`before it writes slot ${slot}`, slots);
          cutShort(`while it writes slot ${slot}`, slots.with(slot, record.slice(0, record.length >> 1)));
          cutShort(`after it writes slot ${slot}`, slots.with(slot, record));
        }
        slots = slots.with(slot, record);
      }
    }
    const after = { program, report, slots, setpointUnits, nowMs, boots };
    return [{ board: after, sent, leastUnits, mostUnits }, ...cuts];
  }
}
