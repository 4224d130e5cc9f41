/** What a version 1 fleet is waiting for, in words. */
import {
  FLEET_TOTAL,
  GONE,
  SHEDDING,
  standingOf,
  VERSION,
} from "../../../firmware/v1/ledger/fleet-config.ts";
import { neighborsOf } from "../../../plan/graph/graph.ts";
import type { AgentReport } from "../../../protocol/v1/agent-report.ts";
import {
  halfDoneReason,
  leavingBeside,
  minOf,
  sheddingOf,
  strandedReason,
  totalOf,
} from "../../../protocol/v1/audit.ts";
import type { AuditPlan } from "../../../protocol/v1/audit-plan.ts";
import { list } from "../../../scenario/wording.ts";
import { deadNeighborAdvice, releasedReason, waitingReason } from "../advice.ts";
import type { Auditor } from "../auditor.ts";

type KeeperState = Auditor<AgentReport> & { plan: AuditPlan; terms: number[] };

/** What a board without a record is waiting for, and what would end the wait. */
function adviceFor(auditor: KeeperState, report: AgentReport, nowMs: number): string[] {
  const { index, terms } = report;
  const near = neighborsOf(auditor.plan.graph, index);
  const isSure = (j: number): boolean => Boolean(auditor.reports[j]?.serial && auditor.reports[j].confirmed);
  const isAttested = near.some((j) => !standingOf(terms, j) && isSure(j));
  const unheard = near.filter(
    (j) => auditor.contactOf(j, nowMs) !== "live" && !(isAttested && standingOf(terms, j) === GONE),
  );
  // A keeper without a record can change nothing.
  const mayRelease = Boolean(auditor.reports[auditor.plan.fleet.keeper]?.serial);
  return [
    ...leavingBeside(auditor.plan, report).map((j) => halfDoneReason(auditor.idOf(j))),
    ...unheard.map((j) =>
      deadNeighborAdvice(
        auditor.idOf(j),
        mayRelease && !auditor.isGone(j) ? "in a releasable fleet " : undefined,
      ),
    ),
  ];
}

/** What live boards say of themselves that leaves their part of the total open. */
export function troubles(auditor: KeeperState, nowMs: number): string[] {
  const { plan, terms } = auditor;
  const [stranded, waiting, released]: string[][] = [[], [], []];
  const advice = new Set<string>();
  for (const [index, report] of auditor.reports.entries()) {
    if (!report || auditor.contactOf(index, nowMs) !== "live") continue;
    const id = auditor.idOf(index);
    if (auditor.isGone(index)) {
      const unaware = report.terms[VERSION] < terms[VERSION];
      if (unaware && (report.setpointUnits ?? 0) > minOf(plan, index, terms)) released.push(id);
    } else if (report.depth < 0) stranded.push(id);
    else if (!report.serial) waiting.push(id);
    // A member may wait for a standby board, and that for one which is silent.
    if (!report.serial) for (const remedy of adviceFor(auditor, report, nowMs)) advice.add(remedy);
  }
  const reasons: [string[], string][] = [
    [stranded, strandedReason(stranded)],
    [released, releasedReason(released)],
    [waiting, waitingReason(waiting, advice)],
  ];
  return reasons.filter(([ids]) => ids.length).map(([, reason]) => reason);
}

/** Why a lowered total is not in force yet, or undefined if none is waiting. */
export function sheddingNews(auditor: KeeperState): string | undefined {
  const { inForce, waitingFor } = sheddingOf(auditor.plan, auditor.reports);
  const { terms, reports } = auditor;
  const isLowered = waitingFor.some(
    (index) => reports[index] && totalOf(reports[index]) > terms[FLEET_TOTAL],
  );
  if (inForce || !(terms[SHEDDING] || isLowered)) return undefined;
  const ids = waitingFor.map((index) => auditor.idOf(index));
  const shedding = ids.length ? `${list(ids, "and")} may still hold too much` : "the fleet is making room";
  const cause = terms[SHEDDING] ? shedding : `${list(ids, "or")} must store it too`;
  const total = auditor.amount(auditor.terms[FLEET_TOTAL]);
  return `The lowered total (${total}) is not yet in force: ${cause}. Until then the old total is the one promised.`;
}
