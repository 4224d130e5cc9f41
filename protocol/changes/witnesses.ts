/**
 * A silent board may be under a total that no other has heard of. So a board is told a higher total only once a neighbor
 * has stored that it is coming. That neighbor cannot forget it unseen: without a record, it is rebuilt only with the
 * board's word. While all neighbors of a silent board have records, they therefore know how high its total can be.
 */
import { KEY, TOTAL_KEY, VALUE } from "../../firmware/facts.ts";
import { GONE } from "../../firmware/ledger/membership.ts";
import { largest } from "../../plan/numerics/aggregates.ts";
import type { AgentReport } from "../agent-report.ts";
import { standingOf } from "../fleet-facts.ts";
import type { View } from "./view.ts";

/** A board's total and the values after it. */
export function totalsAt({ plan }: View, report: AgentReport): number[] {
  return report.facts.find((fact) => fact[KEY] === TOTAL_KEY)?.slice(VALUE) ?? [plan.totalUnits];
}

/** The neighbors that can vouch for a board. One alone does not count: with that one dead, no raise could be made. */
export function witnessesOf({ plan, facts }: View, index: number): number[] {
  const neighbors = plan.agents[index].neighbors.filter((j) => standingOf(plan, facts, j) !== GONE);
  return neighbors.length > 1 ? neighbors : [];
}

export function mayHear(view: View, index: number, totalUnits: number): boolean {
  const { reports } = view;
  const report = reports[index];
  // One without a record uses no total before all its neighbors have heard of it.
  if (!report?.recorded || totalsAt(view, report)[0] >= totalUnits) return true;
  const witnesses = witnessesOf(view, index).map((j) => reports[j]);
  const knows = (witness: AgentReport | undefined): boolean =>
    witness?.recorded === true && !witness.unsaved && largest(totalsAt(view, witness)) >= totalUnits;
  return witnesses.length === 0 || witnesses.some(knows);
}
