/**
 * Counts a clocked fleet's rounds, and gathers the shares after each. Agents reach a round at different
 * times. Where a fault keeps some from reaching it together, each link counts as its leading end has booked
 * it, so that nothing is in transit and the row still adds up.
 */

import type { Checker } from "../../checkers/checker.ts";
import type { PlannedFleet, RoundReport } from "../fleet.ts";

interface Row {
  shareUnits: Float64Array;
  /** How many agents reached the round with all their links live, at the same moment as the first. */
  inStep: number;
  moment?: string;
}

export class RoundLog implements Checker<RoundReport> {
  rounds = 0;
  private readonly reached: Float64Array;
  private readonly rows = new Map<number, Row>();
  private written = 0;

  constructor(
    private readonly world: PlannedFleet,
    private readonly onRound?: (round: number, shareUnits: Float64Array) => void,
  ) {
    this.reached = new Float64Array(world.boards.length);
    onRound?.(0, world.plan.startUnits);
  }

  onReport(report: RoundReport): void {
    const { index, epoch, round } = report;
    const before = this.world.latest[index];
    if (before?.life !== report.life || before.epoch !== epoch) {
      // The first epoch of a fleet's first boot starts at 0 for all, however late each enters it.
      this.reached[index] = this.world.isFirstEpoch(report) ? 0 : this.rounds;
      return;
    }
    if (round === before.round) return;
    this.rounds = Math.max(this.rounds, ++this.reached[index]);
    if (this.onRound) this.fill(report, this.reached[index]);
  }

  /** Writes the rows that are left. */
  end(): void {
    while (this.onRound && this.written < this.rounds) this.write();
  }

  private fill(report: RoundReport, place: number): void {
    if (place <= this.written) return;
    const count = this.reached.length;
    const moment = this.world.momentOf(report);
    const row = this.rows.get(place) ?? { shareUnits: new Float64Array(count), inStep: 0, moment };
    this.rows.set(place, row);
    row.shareUnits[report.index] = report.shareUnits;
    if (moment !== undefined && row.moment === moment) row.inStep++;
    // In lockstep no agent is further behind than it is links away.
    while (this.rows.get(this.written + 1)?.inStep === count || this.rounds - this.written > count + 1)
      this.write();
  }

  private write(): void {
    const row = this.rows.get(++this.written);
    this.rows.delete(this.written);
    this.onRound?.(
      this.written,
      row?.inStep === this.reached.length ? row.shareUnits : this.world.bookedShares(),
    );
  }
}
