/** Grades a live fleet by its latest reports, as the simulator's runs are graded. */
import { FLEET_TOTAL } from "../firmware/terms.ts";
import type { AgentReport } from "../plan/agent-report.ts";
import { grade } from "../plan/grade.ts";
import type { Result } from "../plan/result.ts";
import type { Gateway } from "./gateway.ts";

export function resultOf({ plan, auditor, verdict, settled, meter }: Gateway, elapsedMs: number): Result {
  // A board that never reported is named among the failures, and shown as it would have booted.
  const column = (read: (report: AgentReport) => number | undefined, planned?: ArrayLike<number>): number[] =>
    auditor.reports.map((report, i) => (report && read(report)) ?? planned?.[i] ?? 0);
  return grade(plan, {
    status: settled ? "settled" : "round-limit",
    rounds: column((report) => report.round).reduce((most, round) => Math.max(most, round)),
    elapsedMs,
    problem: plan.problem,
    totalUnits: auditor.terms[FLEET_TOTAL],
    shareUnits: column((report) => report.shareUnits, plan.startUnits),
    setpointUnits: column((report) => report.setpointUnits, plan.lowestUnits),
    symbols: column((report) => report.symbol),
    multipliers: column((report) => report.multiplier),
    clipped: auditor.reports.some((report) => report?.clips),
    sumErrorUnits: auditor.worstSumErrorUnits,
    traffic: meter.traffic,
    breaches: verdict.reasons,
  });
}
