/** What the gateway remembers of one total, for the page. */
import type { Auditor } from "../audit/auditor.ts";
import { DayStack } from "./day-stack.ts";
import { RecentSums } from "./recent-sums.ts";

export class History {
  readonly recent = new RecentSums();
  readonly day: DayStack;
  /** The last sum of setpoints that fitted one moment. */
  setpoints?: { sumUnits: number; atMs: number };

  constructor(
    private readonly auditor: Auditor,
    startMs: number,
  ) {
    this.day = new DayStack(auditor.boards.length, startMs);
  }

  sample(atMs: number): void {
    const { auditor } = this;
    const sumUnits = auditor.setpointSum(atMs);
    if (sumUnits !== undefined) this.setpoints = { sumUnits, atMs };
    const totalUnits = auditor.hearsAny(atMs) ? auditor.totalUnits(atMs) : undefined;
    this.recent.add({ atMs, totalUnits, sumUnits, shedding: auditor.sheddingNews(atMs) !== undefined });
    // The rest of the fleet is still shown while a board is silent.
    const isLive = (index: number): boolean => auditor.isLive(index, atMs);
    if (
      totalUnits === undefined ||
      auditor.openClaims().some(({ giver, taker }) => isLive(giver) && isLive(taker))
    )
      return;
    this.day.add(
      atMs,
      auditor.reports.map((report, i) => (isLive(i) && report?.setpointUnits) || 0),
      totalUnits,
    );
  }
}
