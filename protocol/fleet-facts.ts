/** What a fleet's reports say of its total and its members, and whether the total is in force. */
import { isNewer, KEY, TOTAL_KEY, VALUE } from "../firmware/facts.ts";
import { usableUnits } from "../firmware/ledger/holding.ts";
import { FENCED, GONE } from "../firmware/ledger/membership.ts";
import type { Fact } from "../firmware/state.ts";
import type { LedgerPlan } from "../plan/ledger-plan.ts";
import type { AgentReport, LinkReport, Reports } from "./agent-report.ts";

/** The newest that any board knows, by key. */
export type Facts = (Fact | undefined)[];

/** A total's fact has more values, which no board reads: the highest total that any board may still be under. */
export const CEILING = VALUE + 1;
/** And, just before a raise, the total to come. */
export const ANNOUNCED = VALUE + 2;

export function factsOf(reports: readonly (Pick<AgentReport, "facts"> | undefined)[]): Facts {
  const facts: Facts = [];
  for (const report of reports) {
    for (const fact of report?.facts ?? []) if (isNewer(fact, facts[fact[KEY]])) facts[fact[KEY]] = fact;
  }
  return facts;
}

/** Whether a board has this fact, or a newer one, where a power cut cannot take it. One without a record has no such place, but uses nothing. */
export function holdsFact(report: AgentReport | undefined, fact: Fact | undefined): boolean {
  if (!report || !fact) return report !== undefined;
  const own = report.facts.find((other) => other[KEY] === fact[KEY]);
  return !isNewer(fact, own) && !(report.recorded && report.unsaved);
}

export function standingOf(plan: LedgerPlan, facts: Facts, index: number): number {
  return facts[1 + index]?.[VALUE] ?? plan.agents[index].firstStanding;
}

/** The operator's total. A meter may leave less. */
export function totalOf(plan: LedgerPlan, facts: Facts): number {
  return facts[TOTAL_KEY]?.[VALUE] ?? plan.totalUnits;
}

export function worthOf(plan: LedgerPlan, totalUnits: number): number {
  return Math.max(0, totalUnits - plan.lowestSumUnits) / plan.wholeParts;
}

export function holdingOf(plan: LedgerPlan, report: AgentReport): number {
  const { startParts } = plan.agents[report.index];
  return report.links.reduce((parts, link) => parts + link.creditedParts - link.paidParts, startParts);
}

/** What a board that holds these parts may use under a total. */
export function usableUnder(plan: LedgerPlan, index: number, parts: number, totalUnits: number): number {
  return usableUnits(plan.agents[index].lowestUnits, parts, worthOf(plan, totalUnits), plan.agents.length);
}

/** A board's end of its link to a neighbor. */
export function endToward(plan: LedgerPlan, report: AgentReport, neighbor: number): LinkReport {
  return report.links[plan.agents[report.index].neighbors.indexOf(neighbor)];
}

/** The most that a board can hold, by its neighbors' counters; undefined unless all of them can say. */
export function holdingSeenOf(plan: LedgerPlan, reports: Reports, index: number): number | undefined {
  const facts = factsOf(reports);
  let parts = plan.agents[index].startParts;
  for (const neighbor of plan.agents[index].neighbors) {
    const report = reports[neighbor];
    // One that was released may have come back with the counters that it had before, and not know it yet.
    if (!report?.recorded || !report.confirmed || standingOf(plan, facts, neighbor) >= FENCED)
      return undefined;
    const { paidParts, creditedParts } = endToward(plan, report, index);
    parts += paidParts - creditedParts;
  }
  return parts;
}

/** The boards that can be reached from one by way of those that pass the test. */
export function reachedFrom(
  plan: LedgerPlan,
  origin: number,
  passes: (index: number) => boolean,
): Set<number> {
  const reached = new Set([origin]);
  for (const i of reached) for (const j of plan.agents[i].neighbors) if (passes(j)) reached.add(j);
  return reached;
}

/**
 * The boards that may still use more than the operator's total allows them; it is in force when there is none.
 * `reports` holds none of a board that is silent. Such a board counts unless it is gone, or holds too little to matter
 * and is no bridge: a board that it cut off from the rest could lose its flash, and be rebuilt under the old total.
 */
export function behindTotal(plan: LedgerPlan, reports: Reports, facts = factsOf(reports)): number[] {
  const fact = facts[TOTAL_KEY];
  if (!fact) return [];
  const others = [...plan.agents.keys()].filter((i) => standingOf(plan, facts, i) !== GONE);
  const keepsIt = others.find((i) => reports[i]?.recorded && holdsFact(reports[i], fact));
  if (keepsIt === undefined) return others;
  if (fact[CEILING] <= fact[VALUE]) return [];
  const heard = others.filter((i) => reports[i]);
  const isLinked = (i: number): boolean => reports[i] !== undefined && standingOf(plan, facts, i) < FENCED;
  const linked = heard.length < others.length && reachedFrom(plan, keepsIt, isLinked);
  const isBridged = linked && heard.some((i) => !linked.has(i));
  return others.filter((i) => {
    const report = reports[i];
    if (report) return !holdsFact(report, fact) || report.limitUnits > fact[VALUE];
    const parts = holdingSeenOf(plan, reports, i) ?? Infinity;
    return isBridged || !(usableUnder(plan, i, parts, fact[CEILING]) <= plan.agents[i].lowestUnits);
  });
}
