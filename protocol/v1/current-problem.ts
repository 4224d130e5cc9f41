/** The problem as changes have left it, from the agents' latest reports. */
import { FLEET_TOTAL, standingOf } from "../../firmware/v1/ledger/fleet-config.ts";
import { termsFor } from "../../plan/costs/fixed-point.ts";
import { kindOf } from "../../plan/costs/table.ts";
import type { Plan } from "../../plan/plan.ts";
import type { Problem } from "../../plan/problem/problem.ts";
import type { Cost } from "../../scenario/scenario.ts";
import type { AgentReport } from "./agent-report.ts";
import { minOf } from "./audit.ts";

export type Reports = (AgentReport | undefined)[];

export function termsOf(plan: Plan, reports: Reports): number[] {
  return reports[plan.fleet.keeper]?.terms ?? plan.fleet.terms;
}

/** A cost as the terms that an agent keeps. */
export function costTermsOf(plan: Plan, index: number, cost: Cost): number[] {
  const { terms } = termsFor(plan, index, cost);
  return terms.concat(Array(Math.max(0, plan.costCells - terms.length)).fill(0));
}

/** A board keeps only a gradient. The scenario's own costs are recognized; any other loses its constant. */
function costOf(plan: Plan, report: AgentReport): Cost {
  const { index, local } = report;
  const planned = plan.problem.costs[index];
  if (local[0] === 0) return planned;
  const { id } = plan.scenario.agents[index];
  const known = (plan.scenario.events ?? []).flatMap(({ agent, cost }) =>
    agent === id && cost ? [cost] : [],
  );
  const terms = local.slice(2);
  const match = [planned, ...known].find((cost) => costTermsOf(plan, index, cost).join() === terms.join());
  return match ?? kindOf(planned).fromTerms?.(terms, plan.scale) ?? planned;
}

/** An agent without a report counts as planned. One that is not a member is held at its planned min. */
export function problemNow(plan: Plan, reports: Reports): { problem: Problem; totalUnits: number } {
  const { problem, scale } = plan;
  const terms = termsOf(plan, reports);
  const unless = (units: number, plannedUnits: number, planned: number): number =>
    units === plannedUnits ? planned : units * scale.unit;
  // A board may lower its max while a higher min is on its way to the keeper. The max wins.
  const leastOf = (i: number): number => Math.min(minOf(plan, i, terms), reports[i]?.local[1] ?? Infinity);
  const lower = problem.lower.map((planned, i) =>
    standingOf(terms, i) ? planned : unless(leastOf(i), plan.minUnits[i], planned),
  );
  // Equal limits may differ in their last bit, where only one of them is the planned one.
  const upper = problem.upper.map((planned, i) =>
    standingOf(terms, i)
      ? lower[i]
      : Math.max(lower[i], unless(reports[i]?.local[1] ?? plan.maxUnits[i], plan.maxUnits[i], planned)),
  );
  const costs = problem.costs.map((planned, i) => (reports[i] ? costOf(plan, reports[i]) : planned));
  const totalUnits = terms[FLEET_TOTAL];
  return {
    problem: { total: unless(totalUnits, plan.totalUnits, problem.total), costs, lower, upper },
    totalUnits,
  };
}
