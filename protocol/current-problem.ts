/** The problem as changes have left it, from a version 2 fleet's latest reports. */
import { CURVE, RANK, setLimits } from "../firmware/sites/offer.ts";
import { plannedCostTerms } from "../plan/agent-settings.ts";
import { termsFor } from "../plan/costs/fixed-point.ts";
import { kindOf } from "../plan/costs/table.ts";
import { ledgerPlanOf } from "../plan/ledger-plan.ts";
import { smallest } from "../plan/numerics/aggregates.ts";
import type { Plan } from "../plan/plan.ts";
import type { Problem } from "../plan/problem/problem.ts";
import type { Cost } from "../scenario/scenario.ts";
import type { AgentReport, Reports } from "./agent-report.ts";
import { factsOf, standingOf, totalOf } from "./fleet-facts.ts";

/** A cost as an agent keeps it. */
export function costTermsOf(plan: Plan, index: number, cost: Cost): number[] {
  const { site, costCells } = plan;
  if (site) return site.offerAfter(index, site.offers[index], { cost }).slice(CURVE);
  const { terms } = termsFor(plan, index, cost);
  return terms.concat(Array(Math.max(0, costCells - terms.length)).fill(0));
}

/** A board keeps only a gradient. The scenario's own costs are recognized; any other loses its constant. */
function costOf(plan: Plan, { index, costTerms }: AgentReport): Cost {
  const planned = plan.problem.costs[index];
  if (!costTerms || costTerms.join() === plannedCostTerms(plan, index).join()) return planned;
  const { id } = plan.scenario.agents[index];
  const known = (plan.scenario.events ?? []).flatMap(({ agent, cost }) =>
    agent === id && cost ? [cost] : [],
  );
  const match = known.find((cost) => costTermsOf(plan, index, cost).join() === costTerms.join());
  return match ?? (plan.site ? undefined : kindOf(planned).fromTerms?.(costTerms, plan.scale)) ?? planned;
}

/** Each agent's [min, max]. One without a report counts as planned, and one that is no member is at its lowest. */
export function limitsNow(plan: Plan, reports: Reports): [minUnits: number, maxUnits: number][] {
  const ledger = ledgerPlanOf(plan);
  const facts = factsOf(reports);
  return ledger.agents.map((planned, i) => {
    const { minUnits, maxUnits } = reports[i] ?? planned;
    return standingOf(ledger, facts, i) ? [planned.lowestUnits, planned.lowestUnits] : [minUnits, maxUnits];
  });
}

/** Under a meter, the total is the least that any board has heard. */
export function problemNow(plan: Plan, reports: Reports): { problem: Problem; totalUnits: number } {
  const { problem, scale } = plan;
  const ledger = ledgerPlanOf(plan);
  const unless = (units: number, plannedUnits: number, planned: number): number =>
    units === plannedUnits ? planned : units * scale.unit;
  const limits = limitsNow(plan, reports);
  const lower = problem.lower.map((planned, i) => unless(limits[i][0], plan.minUnits[i], planned));
  const upper = problem.upper.map((planned, i) =>
    limits[i][0] === limits[i][1] ? lower[i] : unless(limits[i][1], plan.maxUnits[i], planned),
  );
  const costs = problem.costs.map((planned, i) => (reports[i] ? costOf(plan, reports[i]) : planned));
  const heard = ledger.hasMeter ? reports.flatMap((report) => report?.totalUnits ?? []) : [];
  const totalUnits = smallest([totalOf(ledger, factsOf(reports)), ...heard]);
  return {
    problem: { total: unless(totalUnits, plan.totalUnits, problem.total), costs, lower, upper },
    totalUnits,
  };
}

/** A site's offers as far as reports show them, which is all but the tickets. */
export function offersNow(plan: Plan, reports: Reports): number[][] | undefined {
  const limits = limitsNow(plan, reports);
  return plan.site?.offers.map((planned, i) => {
    const offer = planned.slice(0, CURVE).concat(reports[i]?.costTerms ?? planned.slice(CURVE));
    offer[RANK] = reports[i]?.rank ?? planned[RANK];
    setLimits(offer, ...limits[i]);
    return offer;
  });
}
