/** A board that is dead or out of reach costs the fleet its own share, and nothing more. */
import { GONE, LEAVING, standingOf, VERSION } from "../../../firmware/v1/ledger/fleet-config.ts";
import { neighborsOf } from "../../../plan/graph/graph.ts";
import type { Plan } from "../../../plan/plan.ts";
import { endsOf, inSameEpoch } from "../../../protocol/v1/audit.ts";
import { type Reports, termsOf } from "../../../protocol/v1/current-problem.ts";

/**
 * Whether all members that can talk have run their rounds to the end, and may use what they hold. One without a
 * record is excused while a neighbor is out of reach, is leaving, or has none either.
 */
export function restsAroundFaults(
  plan: Plan,
  reports: Reports,
  canTalk: (one: number, other: number) => boolean,
): boolean {
  return plan.scenario.agents.every((_, i) => {
    if (!canTalk(i, i)) return true;
    const here = reports[i];
    if (!here) return false;
    const near = neighborsOf(plan.graph, i);
    // The keeper may withhold its terms from a board that is gone.
    const isBehind = (j: number): boolean =>
      (reports[j]?.terms[VERSION] ?? -1) < here.terms[VERSION] && standingOf(here.terms, j) < GONE;
    if (near.some((j) => canTalk(i, j) && isBehind(j))) return false;
    if (standingOf(here.terms, i) || standingOf(termsOf(plan, reports), i) >= GONE) return true;
    const works = (j: number): boolean => canTalk(i, j) && Boolean(reports[j]?.serial);
    if (!here.serial)
      return here.depth < 0 || near.some((j) => !works(j) || standingOf(here.terms, j) === LEAVING);
    return near.every((j, place) => {
      const there = reports[j];
      if (!there || !works(j) || standingOf(here.terms, j)) return true;
      const [own, far] = endsOf(plan, here, place, there);
      const inStep = inSameEpoch(plan, here, place, there) && !own.dropped && own.sequence === far.sequence;
      return inStep && here.atRest && here.confirmed && own.paidUnits === far.creditedUnits;
    });
  });
}
