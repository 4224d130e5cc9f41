/** Shares that add up to a total, from a version 2 fleet's latest reports. */
import { GONE } from "../../../firmware/ledger/membership.ts";
import type { LedgerPlan } from "../../../plan/ledger-plan.ts";
import { sum } from "../../../plan/numerics/aggregates.ts";
import type { Reports } from "../../../protocol/agent-report.ts";
import { startUnder } from "../../../protocol/audit.ts";
import { endToward, factsOf, standingOf } from "../../../protocol/fleet-facts.ts";

/** Each link counts as its lower end has booked it, unless that one is gone. Boards that are gone hold nothing. */
export function bookedShares(plan: LedgerPlan, reports: Reports, totalUnits: number): Float64Array {
  const facts = factsOf(reports);
  const shares = Float64Array.from(plan.agents, (_, i) => startUnder(plan, i, totalUnits));
  for (const [i, { neighbors }] of plan.agents.entries()) {
    for (const j of neighbors.filter((neighbor) => neighbor > i)) {
      const [from, to] = standingOf(plan, facts, i) === GONE ? [j, i] : [i, j];
      const report = reports[from];
      const units = report ? endToward(plan, report, to).totalUnits : 0;
      shares[from] += units;
      shares[to] -= units;
    }
  }
  const [first, ...gone] = [...plan.agents.keys()].filter((i) => standingOf(plan, facts, i) === GONE);
  for (const i of gone) {
    shares[first] += shares[i] - plan.agents[i].lowestUnits;
    shares[i] = plan.agents[i].lowestUnits;
  }
  return shares;
}

/** It does not matter who holds what no device of a site takes. */
export function siteShares(plan: LedgerPlan, reports: Reports, totalUnits: number): Float64Array {
  const shares = Float64Array.from(
    plan.agents,
    ({ lowestUnits }, i) => reports[i]?.shareUnits ?? lowestUnits,
  );
  shares[0] += totalUnits - sum(shares);
  return shares;
}
