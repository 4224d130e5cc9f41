/** Samples a clocked run for its report. */

import { type Optimum, statedOptimumOf } from "../../../grade/optimum.ts";
import type { Problem } from "../../../plan/problem/problem.ts";
import type { Checker } from "../../checkers/checker.ts";
import type { Recorder } from "../../history.ts";
import { sampleOf } from "../../run-options.ts";
import type { PlannedFleet } from "../fleet.ts";
import type { RoundLog } from "./round-log.ts";

const LULL_MS = 250;

export class Timeline implements Checker {
  private goal?: { versions: string; problem: Problem; optimum: Optimum };
  /** Since the last sample: the sum of the setpoints that came closest to the total, and that total. */
  private closest?: { sumUnits: number; totalUnits: number };
  /** The same two figures when anything last happened. */
  private standing = { atMs: 0, sumUnits: 0, totalUnits: 0 };

  constructor(
    private readonly world: PlannedFleet,
    private readonly log: RoundLog,
    private readonly recorder: Recorder,
  ) {}

  onSetpoint(): void {
    const { sumUnits, totalUnits } = this.world.neverOver;
    const { closest } = this;
    if (!closest || totalUnits - sumUnits < closest.totalUnits - closest.sumUnits)
      this.closest = { sumUnits, totalUnits };
    this.onReport();
  }

  onReport(): void {
    // The end of a lull must not use up the turn, or a long run would only ever repeat its last sample.
    const isDue = this.recorder.wants(this.world.clock.nowMs);
    this.closeLull();
    if (isDue) this.sample();
  }

  /** Repeats the last sample at the end of a lull, or a plot would draw what ends it at its start. */
  private closeLull(): void {
    const { clock, neverOver, plan } = this.world;
    const { atMs, sumUnits, totalUnits } = this.standing;
    const last = this.recorder.history.samples.at(-1);
    this.standing = { atMs: clock.nowMs, sumUnits: neverOver.sumUnits, totalUnits: neverOver.totalUnits };
    if (!last || clock.nowMs - atMs < LULL_MS || !this.recorder.wants(clock.nowMs)) return;
    const [setpointSum, total] = [sumUnits * plan.scale.unit, totalUnits * plan.scale.unit];
    this.recorder.add(atMs, { ...last, ms: clock.nowMs, setpointSum, total });
  }

  sample(): void {
    const { plan, clock, neverOver } = this.world;
    const { unit } = plan.scale;
    const versions = this.world.problemVersion();
    if (this.goal?.versions !== versions) {
      const { problem } = this.world.problemNow();
      this.goal = { versions, problem, optimum: statedOptimumOf(plan, problem) };
    }
    const shareUnits = this.world.bookedShares();
    const { sumUnits, totalUnits } = this.closest ?? neverOver;
    this.closest = undefined;
    this.recorder.add(clock.nowMs, {
      round: this.log.rounds,
      ms: clock.nowMs,
      ...sampleOf(plan, this.goal, this.recorder.history.shown, shareUnits),
      shareSum: shareUnits.reduce((sum, units) => sum + units, 0) * unit,
      setpointSum: sumUnits * unit,
      total: totalUnits * unit,
    });
  }
}
