/** A new total. A raise is first announced; witnesses.ts says why. */
import { TOTAL_KEY, VALUE, VERSION } from "../../firmware/facts.ts";
import { GONE } from "../../firmware/ledger/membership.ts";
import { largest, sum } from "../../plan/numerics/aggregates.ts";
import type { Plan } from "../../plan/plan.ts";
import { toAmount, toUnits } from "../../scenario/amounts.ts";
import type { Amount } from "../../scenario/scenario.ts";
import { limitsNow } from "../current-problem.ts";
import { ANNOUNCED, behindTotal, standingOf, totalOf } from "../fleet-facts.ts";
import { isKept, sendFact } from "./commands.ts";
import { IN_FORCE, refused, type Step } from "./step.ts";
import type { View } from "./view.ts";
import { totalsAt, witnessesOf } from "./witnesses.ts";

/** The highest max that the scenario ever gives an agent, and for which its integers are known to hold. */
export function highestOf({ scenario, scale, maxUnits }: Plan, index: number): number {
  const { id } = scenario.agents[index];
  return (scenario.events ?? []).reduce(
    (most, { agent, max }) =>
      agent === id && max ? Math.max(most, toUnits(max, scale.decimals, "down")) : most,
    maxUnits[index],
  );
}

function highestSumOf(plan: Plan): number {
  return sum(plan.scenario.agents.map((_, i) => highestOf(plan, i)));
}

function mostTotalOf(plan: Plan): number {
  return plan.scenario.meter ? plan.totalUnits : Math.max(plan.totalUnits, highestSumOf(plan));
}

function flawOfTotal(plan: Plan, view: View, totalUnits: number): string | undefined {
  const amount = (units: number): string => toAmount(units, plan.scale.decimals);
  const minSum = sum(limitsNow(plan, view.reports).map(([minUnits]) => minUnits));
  if (totalUnits < minSum) return `is below the sum of the minimums (${amount(minSum)}).`;
  const mostUnits = mostTotalOf(plan);
  if (totalUnits <= mostUnits) return undefined;
  if (plan.scenario.meter) return `is above the most that the meter can give (${amount(mostUnits)}).`;
  return `is above the sum of the maximums (${amount(highestSumOf(plan))}).`;
}

/** The highest total that any of these boards may be under. */
function ceilingOf(plan: Plan, view: View, boards: number[]): number {
  const { reports, facts } = view;
  const silent = boards.filter((i) => !reports[i]);
  if (silent.length === 0 && behindTotal(view.plan, reports, facts).length === 0)
    return totalOf(view.plan, facts);
  const isVouchedFor = (i: number): boolean => {
    const witnesses = witnessesOf(view, i);
    return witnesses.length > 0 && witnesses.every((j) => reports[j]?.recorded && reports[j].confirmed);
  };
  if (!silent.every(isVouchedFor)) return mostTotalOf(plan);
  return largest(reports.flatMap((report) => (report ? totalsAt(view, report) : [])));
}

export function stepToTotal(plan: Plan, view: View, total: Amount, startedAt: number): Step {
  const { reports, facts } = view;
  const totalUnits = toUnits(total, plan.scale.decimals, "down");
  const fact = facts[TOTAL_KEY];
  const boards = [...view.plan.agents.keys()].filter((i) => standingOf(view.plan, facts, i) !== GONE);
  // The time outranks an earlier change that is still under way, or that only a silent or released board has.
  const version = Math.max(startedAt, (fact?.[VERSION] ?? 0) + 1);
  if (totalUnits === fact?.[VALUE] && fact[VERSION] >= startedAt) {
    if (!isKept(view, fact)) return sendFact(view, fact);
    const waitingFor = behindTotal(view.plan, reports, facts);
    return waitingFor.length > 0 ? { state: "accepted", waitingFor } : IN_FORCE;
  }
  const flaw = flawOfTotal(plan, view, totalUnits);
  if (flaw) return refused(`The total (${total}) ${flaw}`);
  const [presentUnits, ceiling] = [totalOf(view.plan, facts), ceilingOf(plan, view, boards)];
  if (totalUnits > presentUnits && boards.some((i) => witnessesOf(view, i).length > 0)) {
    if (fact?.[ANNOUNCED] !== totalUnits)
      return sendFact(view, [0, TOTAL_KEY, version, presentUnits, ceiling, totalUnits]);
    if (!isKept(view, fact)) return sendFact(view, fact);
  }
  return sendFact(view, [0, TOTAL_KEY, version, totalUnits, ceiling]);
}
