/** Grades a live fleet by its latest reports, as the simulator's runs are graded. */

import { deviceSetpoint } from "../firmware/ledger/device-steps.ts";
import { gradeChanged } from "../grade/grade-changed.ts";
import type { Result } from "../grade/result.ts";
import { clockMs } from "./audit/entry.ts";
import type { Gateway } from "./gateway.ts";

export function resultOf(
  { plan, auditor, verdict, settled, view, traffic }: Gateway,
  elapsedMs: number,
): Result {
  // A released board may never report again, and its last report is from before it was cut back to its min.
  const reports = auditor.reports.map((report, i) => (auditor.isGone(i) ? undefined : report));
  // A member that never reported is named among the failures, and shown as it would have booted.
  const unheardShare = (i: number): number => (auditor.isGone(i) ? plan.lowestUnits : plan.startUnits)[i];
  const unheardSetpoint = (i: number): number =>
    deviceSetpoint(plan.lowestUnits[i], plan.stepUnits[i], plan.onUnits[i]);
  const figures = reports.map((report, i) => report && view.figuresOf(i));
  return gradeChanged(plan, {
    status: settled ? "settled" : "round-limit",
    rounds: auditor.progress.earlierRounds + auditor.progress.round,
    elapsedMs,
    ...view.problemNow(),
    shareUnits: reports.map((report, i) => report?.shareUnits ?? unheardShare(i)),
    setpointUnits: reports.map((report, i) => report?.setpointUnits ?? unheardSetpoint(i)),
    symbols: figures.map((board) => board?.symbol ?? 0),
    multipliers: figures.map((board) => board?.multiplier ?? 0),
    clipped: reports.some((_, i) => view.figuresOf(i)?.clips),
    sumErrorUnits: auditor.worstSumErrorUnits,
    traffic: traffic.totals(clockMs()),
    breaches: verdict.reasons,
  });
}
