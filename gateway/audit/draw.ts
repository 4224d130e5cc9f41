/**
 * The least that a slow device may still draw, after its setpoint fell. A report tells when that was by the board's own
 * clock, which is set against the gateway's by the quickest report so far. So a late report cannot stretch it.
 */
import type { AgentReport } from "../../protocol/agent-report.ts";
import { RecentPeak } from "./recent-peak.ts";

/** A board's clock may lose this much against the gateway's. */
const DRIFT = 0.001;

/** One life of one board. */
export class Draw {
  /** Setpoints, and when they ended by the board's clock. */
  private readonly past = new RecentPeak();
  /** The gateway's clock less the board's, with the delay of the quickest report, and when that came. */
  private quickest?: { offsetMs: number; atMs: number };
  /** Whether two reports, well apart, agree on the offset. Those of one burst do not. */
  private isInStep = false;
  private last?: AgentReport;

  constructor(
    readonly life: number,
    private readonly followMs: number,
    private readonly lateMs: number,
  ) {}

  /** Takes a new report, straight from the board. */
  take(report: AgentReport, atMs: number): void {
    const { last, quickest, lateMs } = this;
    if (report.stoodUntilMs === undefined) return;
    const offsetMs = atMs - report.stoodUntilMs;
    const bestMs = quickest ? quickest.offsetMs + DRIFT * (atMs - quickest.atMs) : Infinity;
    this.isInStep ||= Math.abs(offsetMs - bestMs) <= lateMs / 2 && atMs - (quickest?.atMs ?? atMs) >= lateMs;
    if (offsetMs < bestMs) this.quickest = { offsetMs, atMs };
    if (last && report.setpointUnits < last.setpointUnits && report.number === last.number + 1)
      this.past.add(last.setpointUnits, report.stoodUntilMs);
    this.past.forget(report.stoodUntilMs - this.followMs);
    this.last = report;
  }

  unitsAt(nowMs: number): number {
    const { quickest, isInStep, followMs, lateMs } = this;
    return quickest && isInStep ? this.past.since(nowMs - quickest.offsetMs + lateMs - followMs) : -Infinity;
  }
}
