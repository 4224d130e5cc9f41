/**
 * The operator's side of a change to a version 2 fleet. `nextStep` keeps no state: from the latest reports it says
 * what to send next, so it can be repeated, interrupted and started again without harm.
 */
import { isReleasable, plannedCostTerms } from "../../plan/agent-settings.ts";
import { isExact, termsFor } from "../../plan/costs/fixed-point.ts";
import { kindOf } from "../../plan/costs/table.ts";
import { flawOfChange, flawOfCost } from "../../plan/events.ts";
import { ledgerPlanOf } from "../../plan/ledger-plan.ts";
import { sum } from "../../plan/numerics/aggregates.ts";
import type { Plan } from "../../plan/plan.ts";
import { unweighted } from "../../plan/problem/coefficients.ts";
import { usableMin } from "../../plan/problem/devices.ts";
import { toAmount, toUnits } from "../../scenario/amounts.ts";
import type { Change, Cost } from "../../scenario/scenario.ts";
import type { Reports } from "../agent-report.ts";
import { costTermsOf, limitsNow } from "../current-problem.ts";
import { factsOf, standingOf, totalOf } from "../fleet-facts.ts";
import { sendLocal } from "./commands.ts";
import { stepToJoin, stepToLeave, stepToRelease } from "./membership.ts";
import { IN_FORCE, refused, type Step, waitFor } from "./step.ts";
import { highestOf, stepToTotal } from "./total.ts";
import type { View } from "./view.ts";

const PLAN_FOR_IT = "To plan for it, list it among the scenario's events and build again.";

function flawOfNewCost(
  plan: Plan,
  index: number,
  cost: Cost,
  lower: number,
  upper: number,
): string | undefined {
  if (plan.scenario.withoutCosts) return "this fleet shares by priority and weight, and has no costs.";
  if (plan.site) {
    const flaw = kindOf(cost).flaw(cost, lower, upper);
    return flaw && `the cost is not convex: ${flaw}.`;
  }
  const flaw = flawOfCost(plan.problem.costs[index], cost, lower, upper);
  if (flaw) return flaw;
  const terms = termsFor(plan, index, cost);
  if (isExact(terms) && terms.terms.length <= plan.costCells) return undefined;
  return `the cost would overflow the board's integers. ${PLAN_FOR_IT}`;
}

function flawOfLimits(
  plan: Plan,
  view: View,
  index: number,
  minUnits: number,
  maxUnits: number,
): string | undefined {
  const amount = (units: number): string => toAmount(units, plan.scale.decimals);
  const limit = (units: number): string => unweighted(plan, index, amount(units));
  const [lowestUnits, highestUnits] = [plan.lowestUnits[index], highestOf(plan, index)];
  if (minUnits > maxUnits) return `min (${limit(minUnits)}) would be above max (${limit(maxUnits)}).`;
  if (minUnits < lowestUnits || maxUnits > highestUnits)
    return `its limits must stay within the planned range, ${limit(lowestUnits)} to ${limit(highestUnits)}. ${PLAN_FOR_IT}`;
  const mins = limitsNow(plan, view.reports).map(([least]) => least);
  const [minSum, totalUnits] = [sum(mins) - mins[index] + minUnits, totalOf(view.plan, view.facts)];
  if (minUnits <= mins[index] || minSum <= totalUnits) return undefined;
  return `the minimums would add up to ${amount(minSum)}, above the total (${amount(totalUnits)}).`;
}

function stepToSettings(plan: Plan, view: View, index: number, { min, max, cost }: Change): Step {
  const { decimals, unit } = plan.scale;
  const agent = plan.scenario.agents[index];
  const report = view.reports[index];
  if (standingOf(view.plan, view.facts, index))
    return refused(`"${agent.id}" is not a member. Let it join first.`);
  if (!report?.recorded) return waitFor([index]);
  const minUnits = min === undefined ? report.minUnits : toUnits(usableMin(agent, min), decimals, "up");
  const maxUnits = max === undefined ? report.maxUnits : toUnits(max, decimals, "down");
  const flaw =
    flawOfLimits(plan, view, index, minUnits, maxUnits) ??
    (cost && flawOfNewCost(plan, index, cost, minUnits * unit, maxUnits * unit));
  if (flaw) return refused(`"${agent.id}": ${flaw}`);
  const terms = report.costTerms ?? plannedCostTerms(plan, index);
  const wanted = [minUnits, maxUnits, ...(cost ? costTermsOf(plan, index, cost) : terms)];
  if (wanted.join() !== [report.minUnits, report.maxUnits, ...terms].join())
    return sendLocal(view.plan, report, wanted);
  if (report.unsaved) return waitFor([index]);
  // A raised min has to be won like any other holding.
  return min === undefined || report.setpointUnits >= minUnits
    ? IN_FORCE
    : { state: "accepted", waitingFor: [index] };
}

/**
 * `reports` holds each agent's latest, and none of a board that is silent. `startedAt` is the time at which this
 * change began, as an integer on any clock that every operator of the fleet shares roughly.
 */
export function nextStep(plan: Plan, reports: Reports, change: Change, startedAt: number): Step {
  const flaw = flawOfChange(change) ?? plan.obstacleToChange;
  if (flaw) return refused(flaw[0].toUpperCase() + flaw.slice(1));
  const view: View = { plan: ledgerPlanOf(plan), reports, facts: factsOf(reports) };
  const index = plan.scenario.agents.findIndex((agent) => agent.id === change.agent);
  const { total, action } = change;
  if (total === undefined && index < 0) return refused(`No agent has the id "${change.agent}".`);
  if (action && (plan.membership === "fixed" || (action === "release" && !isReleasable(plan, index)))) {
    const needed = action === "release" ? "releasable" : "open";
    return refused(
      `This fleet was not built for that. Set "membership": "${needed}" in the scenario and build again.`,
    );
  }
  if (!reports.some(Boolean)) return waitFor([...view.plan.agents.keys()]);
  if (total !== undefined) return stepToTotal(plan, view, total, startedAt);
  if (!action) return stepToSettings(plan, view, index, change);
  if (action !== "join") return action === "leave" ? stepToLeave(view, index) : stepToRelease(view, index);
  const step = stepToJoin(view, index);
  if ([change.min, change.max, change.cost].every((value) => value === undefined)) return step;
  if (step.state === "accepted") return waitFor(step.waitingFor);
  return step.state === "in force" ? stepToSettings(plan, view, index, change) : step;
}
