/** In any stretch of one life, a board writes at most once per `storeMs`, and a few times besides. */
import { WRITES_AHEAD } from "../../firmware/ledger/ledger.ts";
import type { Plan } from "../../plan/plan.ts";
import type { Clock } from "../clocked/clock.ts";
import type { Breach, Checker } from "./checker.ts";

/** The stretch's first write, the second copy of a board's first record, and those that changes may advance. */
const BESIDES = 2 + WRITES_AHEAD;

export class FlashWear implements Checker {
  writes = 0;
  /** For each board, when its writes so far would have been done at the steady pace. */
  private readonly paidUpMs: Float64Array;

  constructor(
    private readonly plan: Plan,
    private readonly clock: Clock,
    private readonly breach: Breach,
  ) {
    this.paidUpMs = new Float64Array(plan.startUnits.length);
  }

  onBoot(index: number): void {
    this.paidUpMs[index] = 0;
  }

  onRecord(index: number): void {
    const { storeMs } = this.plan.fleet;
    const { nowMs } = this.clock;
    this.writes++;
    this.paidUpMs[index] = Math.max(this.paidUpMs[index], nowMs) + storeMs;
    if (this.paidUpMs[index] > nowMs + BESIDES * storeMs) {
      this.breach(`${this.plan.scenario.agents[index].id} writes its flash faster than the ceiling allows.`);
    }
  }
}
