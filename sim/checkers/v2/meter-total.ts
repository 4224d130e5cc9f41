/**
 * The total in force under a meter: the largest that any board with power has heard, or has fallen back to, in the last
 * `reactMs` + `followMs`. This sees only what was delivered, and shares no logic with the firmware.
 */
import type { Clock } from "../../clocked/clock.ts";
import type { Checker } from "../checker.ts";
import type { NeverOver } from "../never-over.ts";

export interface MeterTerms {
  timeoutMs: number;
  /** `reactMs` + `followMs`. */
  holdMs: number;
  fallbackUnits: number;
  /** No reading takes the devices below this. */
  leastUnits: number;
}

export class MeterTotal implements Checker {
  /** For each board with power, its last reading. */
  private readonly heard: ({ units: number; untilMs: number } | undefined)[] = [];
  private highestUnits: number;
  /** Higher totals of the recent past. */
  private past: { units: number; untilMs: number }[] = [];

  constructor(
    private readonly terms: MeterTerms,
    private readonly clock: Clock,
    private readonly neverOver: NeverOver,
  ) {
    this.highestUnits = terms.leastUnits;
  }

  onBoot(index: number): void {
    this.onReading(index, this.terms.fallbackUnits);
  }

  onPowerCut(index: number): void {
    this.heard[index] = undefined;
    this.update();
  }

  onReading(index: number, units: number): void {
    // What stood until now may have been the fallback.
    this.update();
    this.heard[index] = { units, untilMs: this.clock.nowMs + this.terms.timeoutMs };
    this.update();
  }

  /** Must be called before the safety checker is, since a timeout may have raised the total. */
  onSetpoint(): void {
    this.update();
  }

  /** Looks again at each timeout that falls within the next `spanMs`. */
  watchTimeouts(spanMs: number): void {
    const { clock } = this;
    for (const { untilMs = 0 } of this.heard.map((reading) => ({ ...reading }))) {
      if (untilMs > clock.nowMs && untilMs <= clock.nowMs + spanMs) clock.at(untilMs, () => this.check());
    }
  }

  private check(): void {
    this.update();
    this.neverOver.checkSum();
  }

  private update(): void {
    const { clock, terms } = this;
    const { nowMs } = clock;
    let units = terms.leastUnits;
    for (const reading of this.heard)
      if (reading) units = Math.max(units, nowMs < reading.untilMs ? reading.units : terms.fallbackUnits);
    if (units < this.highestUnits) {
      this.past.push({ units: this.highestUnits, untilMs: nowMs + terms.holdMs });
      clock.after(terms.holdMs, () => this.check());
    }
    this.highestUnits = units;
    if (this.past[0]?.untilMs <= nowMs) this.past = this.past.filter(({ untilMs }) => untilMs > nowMs);
    this.neverOver.totalUnits = this.past.reduce((most, earlier) => Math.max(most, earlier.units), units);
  }
}
