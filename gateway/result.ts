/** Grades a live fleet by its latest reports, as the simulator's runs are graded. */

import { deviceSetpoint } from "../firmware/ledger/device-steps.ts";
import { VERSION } from "../firmware/v1/ledger/fleet-config.ts";
import { gradeChanged } from "../grade/grade-changed.ts";
import type { Result } from "../grade/result.ts";
import type { AgentReport } from "../protocol/v1/agent-report.ts";
import { problemNow } from "../protocol/v1/current-problem.ts";
import type { Gateway } from "./gateway.ts";

export function resultOf({ plan, auditor, verdict, settled, meter }: Gateway, elapsedMs: number): Result {
  // A released board may never report again, and its last report is from before it was cut back to its min.
  const reports = auditor.reports.map((report, i) => (auditor.isGone(i) ? undefined : report));
  // A member that never reported is named among the failures, and shown as it would have booted.
  const unheardShare = (i: number): number => (auditor.isGone(i) ? plan.lowestUnits : plan.startUnits)[i];
  const unheardSetpoint = (i: number): number =>
    deviceSetpoint(plan.lowestUnits[i], plan.stepUnits[i], plan.onUnits[i]);
  const column = (
    read: (report: AgentReport) => number | undefined,
    unheard = (_: number): number => 0,
  ): number[] => reports.map((report, i) => (report && read(report)) ?? unheard(i));
  // A change from `set` or a meter is graded as an event is: the accuracy was planned for another problem.
  const changed = auditor.terms[VERSION] > 0 || auditor.reports.some((report) => report?.local[0]);
  const scenario = changed ? { events: [], ...plan.scenario } : plan.scenario;
  return gradeChanged(
    { ...plan, scenario },
    {
      status: settled ? "settled" : "round-limit",
      rounds: auditor.progress.earlierRounds + auditor.progress.round,
      elapsedMs,
      ...problemNow(plan, auditor.reports),
      shareUnits: column((report) => report.shareUnits, unheardShare),
      setpointUnits: column((report) => report.setpointUnits, unheardSetpoint),
      symbols: column((report) => report.symbol),
      multipliers: column((report) => report.multiplier),
      clipped: auditor.reports.some((report) => report?.clips),
      sumErrorUnits: auditor.worstSumErrorUnits,
      traffic: meter.totals(),
      breaches: verdict.reasons,
    },
  );
}
