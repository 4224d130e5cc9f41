/**
 * The operator's side of a change. `nextStep` keeps no state: from the agents' latest reports it says what
 * to send next, so it can be repeated, interrupted and started again without harm.
 */
import { MIN_SHIFT, SHEDDING, standingOf } from "../../firmware/v1/ledger/fleet-config.ts";
import { optimumOf } from "../../grade/optimum.ts";
import { isExact, termsFor } from "../../plan/costs/fixed-point.ts";
import { kindOf } from "../../plan/costs/table.ts";
import { FALLBACK_MIN, flawOfChange, flawOfCost } from "../../plan/events.ts";
import type { Plan } from "../../plan/plan.ts";
import { unweighted } from "../../plan/problem/coefficients.ts";
import { usableMin } from "../../plan/problem/devices.ts";
import type { Problem } from "../../plan/problem/problem.ts";
import { priceRangeOf, totalRangeOf } from "../../plan/v1/agent-settings.ts";
import { toAmount, toUnits } from "../../scenario/amounts.ts";
import type { Amount, Change, Cost } from "../../scenario/scenario.ts";
import { IN_FORCE, refused, type Step, standInAdvice, waitFor } from "../changes/step.ts";
import type { AgentReport } from "./agent-report.ts";
import { minOf, sheddingOf, totalOf } from "./audit.ts";
import { sendLocal, sendTerms } from "./commands.ts";
import { costTermsOf, problemNow, type Reports, termsOf } from "./current-problem.ts";
import { obstacleToRelease, stepToJoin, stepToLeave } from "./membership.ts";

/** The planned step leaves room for a cost this much steeper than planned. */
const STEEPER = 1.25;
const PLAN_FOR_IT = "To plan for it, list it among the scenario's events and build again.";

function sumsOf(plan: Plan, reports: Reports): { minUnits: number; maxUnits: number } {
  const terms = termsOf(plan, reports);
  const sums = { minUnits: 0, maxUnits: 0 };
  for (let i = 0; i < plan.maxUnits.length; i++) {
    sums.minUnits += minOf(plan, i, terms);
    sums.maxUnits += standingOf(terms, i)
      ? minOf(plan, i, terms)
      : (reports[i]?.local[1] ?? plan.maxUnits[i]);
  }
  return sums;
}

/** Whether frames could still carry the price. This vets an operator's wish; it sets nothing on an agent. */
function isPriceInRange(plan: Plan, problem: Problem): boolean {
  const { shares, price } = optimumOf(problem);
  const someoneIsFree = shares.some((share, i) => share > problem.lower[i] && share < problem.upper[i]);
  const [least, most] = priceRangeOf(plan);
  return !someoneIsFree || (price >= least && price <= most);
}

function stepToTotal(plan: Plan, reports: Reports, total: Amount): Step {
  const amount = (units: number): string => toAmount(units, plan.scale.decimals);
  const totalUnits = toUnits(total, plan.scale.decimals, "down");
  const keeper = reports[plan.fleet.keeper];
  if (keeper?.serial && totalOf(keeper) === totalUnits) {
    const { inForce, waitingFor } = sheddingOf(plan, reports);
    return inForce ? IN_FORCE : { state: "accepted", waitingFor };
  }
  const { minUnits, maxUnits } = sumsOf(plan, reports);
  const [leastUnits, mostUnits] = totalRangeOf(plan);
  if (!keeper?.serial) return waitFor([plan.fleet.keeper]);
  if (totalUnits < minUnits)
    return refused(`The total (${total}) is below the sum of the minimums (${amount(minUnits)}).`);
  // A lower total is always welcome, even while idle devices leave some of it unused.
  if (totalUnits > Math.max(maxUnits, totalOf(keeper))) {
    return refused(`The total (${total}) is above the sum of the maximums (${amount(maxUnits)}).`);
  }
  if (totalUnits < leastUnits || totalUnits > mostUnits) {
    return refused(
      `The total (${total}) is outside the planned range, ${amount(leastUnits)} to ${amount(mostUnits)}. ${PLAN_FOR_IT}`,
    );
  }
  return sendTerms(plan, keeper.terms, [], totalUnits);
}

function flawOfNewCost(
  plan: Plan,
  index: number,
  cost: Cost,
  lower: number,
  upper: number,
): string | undefined {
  const flaw = flawOfCost(plan.problem.costs[index], cost, lower, upper);
  if (flaw) return flaw;
  const terms = termsFor(plan, index, cost);
  if (!isExact(terms) || terms.terms.length > plan.costCells)
    return `the cost would overflow the board's integers. ${PLAN_FOR_IT}`;
  // The proximal law's step suits any curvature.
  if (plan.proximal) return undefined;
  const { stiffness } = plan.steps;
  const allowed = STEEPER * (plan.ranges.mostCurvature[index] + stiffness) - stiffness;
  const { working } = plan.ranges;
  const curvature = kindOf(cost).curvature(cost, working.lower[index], working.upper[index])[1];
  if (curvature <= allowed) return undefined;
  return `the cost's f″ (${curvature}) is above the ${Number(allowed.toPrecision(4))} that the planned step can bear. ${PLAN_FOR_IT}`;
}

function highestPlannedOf({ maxUnits, ranges, scale }: Plan, index: number): number {
  return Math.max(maxUnits[index], Math.round(ranges.working.upper[index] / scale.unit));
}

interface Wish {
  minUnits: number;
  maxUnits: number;
  cost?: Cost;
}

function flawOfWish(
  plan: Plan,
  reports: Reports,
  { index, local }: AgentReport,
  wish: Wish,
): string | undefined {
  const amount = (units: number): string => toAmount(units, plan.scale.decimals);
  const limit = (units: number): string => unweighted(plan, index, amount(units));
  const { problem, totalUnits } = problemNow(plan, reports);
  const sums = sumsOf(plan, reports);
  const minSum = sums.minUnits + wish.minUnits - minOf(plan, index, termsOf(plan, reports));
  const maxSum = sums.maxUnits + wish.maxUnits - local[1];
  const lowestUnits = plan.lowestUnits[index];
  const highestUnits = Math.max(plan.maxUnits[index], lowestUnits + plan.scale.reachUnits / 2);
  if (wish.minUnits > wish.maxUnits)
    return `min (${limit(wish.minUnits)}) would be above max (${limit(wish.maxUnits)}).`;
  if (wish.minUnits < lowestUnits && plan.membership !== "fixed") return FALLBACK_MIN;
  if (wish.minUnits < lowestUnits || wish.maxUnits > highestUnits) {
    return `its limits must stay within the planned range, ${limit(lowestUnits)} to ${limit(highestUnits)}. ${PLAN_FOR_IT}`;
  }
  // A curved gradient is known to its board only within the limits that were planned.
  const { curved, hasKinks } = kindOf(problem.costs[index]);
  if ((curved || hasKinks) && wish.maxUnits > highestPlannedOf(plan, index))
    return `its max must stay at or below ${limit(highestPlannedOf(plan, index))}. ${PLAN_FOR_IT}`;
  if (minSum > totalUnits)
    return `the minimums would add up to ${amount(minSum)}, above the total (${amount(totalUnits)}).`;
  // A max at the min says that the device is idle, which is a fact and not a wish.
  if (maxSum < Math.min(totalUnits, sums.maxUnits) && wish.maxUnits > wish.minUnits) {
    return `the maximums would add up to ${amount(maxSum)}, below the total (${amount(totalUnits)}). Lower the total first.`;
  }
  problem.lower[index] = wish.minUnits * plan.scale.unit;
  problem.upper[index] = wish.maxUnits * plan.scale.unit;
  const flaw = wish.cost && flawOfNewCost(plan, index, wish.cost, problem.lower[index], problem.upper[index]);
  if (flaw) return flaw;
  problem.costs[index] = wish.cost ?? problem.costs[index];
  return isPriceInRange(plan, problem)
    ? undefined
    : `the price would leave the quantizer's range. ${PLAN_FOR_IT}`;
}

function stepToSettings(plan: Plan, reports: Reports, index: number, { min, max, cost }: Change): Step {
  const { decimals } = plan.scale;
  const agent = plan.scenario.agents[index];
  const report = reports[index];
  const terms = termsOf(plan, reports);
  if (standingOf(terms, index)) return refused(`"${agent.id}" is not a member. Let it join first.`);
  if (!report?.serial) return waitFor([index]);
  if (min !== undefined && !reports[plan.fleet.keeper]?.serial) return waitFor([plan.fleet.keeper]);
  const approvedUnits = minOf(plan, index, terms);
  const minUnits = min === undefined ? approvedUnits : toUnits(usableMin(agent, min), decimals, "up");
  const maxUnits = max === undefined ? report.local[1] : toUnits(max, decimals, "down");
  const local = [maxUnits, ...(cost ? costTermsOf(plan, index, cost) : report.local.slice(2))];
  const localDiffers = local.join() !== report.local.slice(1).join();
  if (localDiffers || minUnits !== approvedUnits) {
    const flaw = flawOfWish(plan, reports, report, { minUnits, maxUnits, cost });
    if (flaw) return refused(`"${agent.id}": ${flaw}`);
  }

  // Whichever limit makes room for the other goes first.
  const knownUnits = minOf(plan, index, report.terms);
  if (localDiffers && maxUnits >= Math.max(knownUnits, approvedUnits)) return sendLocal(plan, report, local);
  if (minUnits !== approvedUnits) {
    return terms[SHEDDING]
      ? waitFor([])
      : sendTerms(plan, terms, [[index, MIN_SHIFT, minUnits - approvedUnits]]);
  }
  if (localDiffers) return waitFor([index]);
  const funded = min === undefined || (knownUnits === minUnits && report.floorUnits === minUnits);
  return funded ? IN_FORCE : { state: "accepted", waitingFor: [index] };
}

/** `reports` holds each agent's latest, and should hold none of a board that is known to be off. */
export function nextStep(plan: Plan, reports: Reports, change: Change): Step {
  const flaw = flawOfChange(change) ?? plan.obstacleToChange;
  if (flaw) return refused(flaw[0].toUpperCase() + flaw.slice(1));
  if (change.total !== undefined) return stepToTotal(plan, reports, change.total);
  const index = plan.scenario.agents.findIndex((agent) => agent.id === change.agent);
  if (index < 0) return refused(`No agent has the id "${change.agent}".`);
  const { action } = change;
  if (!action) return stepToSettings(plan, reports, index, change);

  const needed = action === "release" ? "releasable" : "open";
  if (plan.membership === "fixed" || (action === "release" && plan.membership !== needed)) {
    return refused(
      `This fleet was not built for that. Set "membership": "${needed}" in the scenario and build again.`,
    );
  }
  const keeper = reports[plan.fleet.keeper];
  const obstacle = action === "release" && obstacleToRelease(plan, reports, index);
  if (obstacle) return refused(`${obstacle} ${standInAdvice(change.agent as string)}`);
  if (!keeper?.serial) return waitFor([plan.fleet.keeper]);
  if (action !== "join") return stepToLeave(plan, reports, keeper.terms, index, action === "release");
  const step = stepToJoin(plan, reports, keeper.terms, index);
  if ([change.min, change.max, change.cost].every((value) => value === undefined)) return step;
  if (step.state === "accepted") return waitFor(step.waitingFor);
  return step.state === "in force" ? stepToSettings(plan, reports, index, change) : step;
}
