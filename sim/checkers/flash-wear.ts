/** In any stretch of one life, a board writes at most once per `writeGapMs`, and a few times besides. */
import type { Clock } from "../clocked/clock.ts";
import type { Breach, Checker } from "./checker.ts";

export interface Pace {
  ids: string[];
  writeGapMs: number;
  /** How many writes a board may make in one instant. */
  burstWrites: number;
}

export class FlashWear implements Checker {
  writes = 0;
  readonly lastWriteMs: Float64Array;
  /** For each board, when its writes so far would have been done at the steady pace. */
  private readonly paidUpMs: Float64Array;

  constructor(
    private readonly pace: Pace,
    private readonly clock: Clock,
    private readonly breach: Breach,
  ) {
    this.paidUpMs = new Float64Array(pace.ids.length);
    this.lastWriteMs = new Float64Array(pace.ids.length);
  }

  onBoot(index: number): void {
    this.paidUpMs[index] = 0;
  }

  onRecord(index: number): void {
    const { ids, writeGapMs, burstWrites } = this.pace;
    const { nowMs } = this.clock;
    this.writes++;
    this.lastWriteMs[index] = nowMs;
    this.paidUpMs[index] = Math.max(this.paidUpMs[index], nowMs) + writeGapMs;
    if (this.paidUpMs[index] > nowMs + burstWrites * writeGapMs) {
      this.breach(`${ids[index]} writes its flash faster than the ceiling allows.`);
    }
  }
}
