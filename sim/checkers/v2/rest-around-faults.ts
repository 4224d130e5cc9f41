/** A board that is dead or out of reach costs the fleet its own share, and nothing more. */
import { FENCED, GONE } from "../../../firmware/ledger/membership.ts";
import type { LedgerPlan } from "../../../plan/ledger-plan.ts";
import type { Reports } from "../../../protocol/agent-report.ts";
import { isSettled } from "../../../protocol/audit.ts";
import { factsOf, standingOf } from "../../../protocol/fleet-facts.ts";

/**
 * Whether all boards that can talk have come to rest, and use what they were allotted. One without a record is excused
 * while a neighbor is out of reach or half released, or is excused itself.
 */
export function restsAroundFaults(
  plan: LedgerPlan,
  reports: Reports,
  canTalk: (one: number, other: number) => boolean,
): boolean {
  // Parts of the fleet that cannot reach each other may know of different changes.
  const standingAt = (i: number, j: number): number => standingOf(plan, factsOf([reports[i]]), j);
  const isBlank = (i: number): boolean => reports[i]?.recorded === false;
  const isBlocked = (i: number): boolean =>
    standingAt(i, i) >= FENCED ||
    plan.agents[i].neighbors.some(
      (j) => standingAt(i, j) !== GONE && (!canTalk(i, j) || standingAt(i, j) === FENCED),
    );
  const excused = new Set([...plan.agents.keys()].filter((i) => isBlank(i) && isBlocked(i)));
  for (const i of excused) for (const j of plan.agents[i].neighbors) if (isBlank(j)) excused.add(j);
  const works = (i: number, j: number): boolean => canTalk(i, j) && !excused.has(i) && !excused.has(j);
  // A raised min is allotted also where there is no room for it.
  const usesAll = reports.every(
    (report, i) =>
      !plan.isSite ||
      !report ||
      !works(i, i) ||
      report.setpointUnits >= report.shareUnits ||
      report.shareUnits <= report.minUnits,
  );
  const restsAround = (origin: number): boolean => {
    const part = new Set([origin]);
    for (const i of part) for (const j of plan.agents[i].neighbors) if (works(i, j)) part.add(j);
    return isSettled(plan, reports, (i, j) => part.has(i) && works(i, j));
  };
  return usesAll && [...plan.agents.keys()].every(restsAround);
}
