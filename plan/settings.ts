/** One agent's settings, cut from the plan. */
import type { Settings } from "../firmware/settings.ts";
import { neighborsOf } from "./graph.ts";
import type { Plan } from "./plan.ts";
import { responseOf } from "./problem.ts";
import { MOST_UNITS, priceOf } from "./scale.ts";

/** The totals whose price lies within the quantizer's range, and so within the planned limits. */
export function totalRangeOf(plan: Plan): [leastUnits: number, mostUnits: number] {
  const { problem, scale, fleet, minUnits, maxUnits, totalUnits } = plan;
  const raised = (i: number): number =>
    Math.max(
      ...(plan.scenario.events ?? [])
        .filter(({ agent, max }) => max !== undefined && agent === plan.scenario.agents[i].id)
        .map(({ max }) => Math.floor(Number(max) / scale.unit)),
    );
  const [least, most] = [-fleet.top, fleet.top].map((symbol) =>
    plan.lowestUnits.reduce((sum, lowest, i) => {
      const share = responseOf(problem, i, priceOf(scale, symbol));
      if (share <= problem.lower[i]) return sum + lowest;
      // An agent that wants all it may have may also get a higher max from an event.
      if (share >= problem.upper[i]) return sum + Math.max(maxUnits[i], raised(i));
      return sum + Math.max(lowest, Math.min(maxUnits[i], Math.round(share / scale.unit)));
    }, 0),
  );
  // Shedding multiplies the room above the mins; a fleet too large for that keeps its total.
  const roomUnits = minUnits.reduce((rest, lowest) => rest - lowest, Math.max(most, totalUnits));
  return roomUnits > MOST_UNITS
    ? [totalUnits, totalUnits]
    : [Math.min(least, totalUnits), Math.max(most, totalUnits)];
}

export function settingsOf(plan: Plan, index: number): Settings {
  const { graph, costCells } = plan;
  const minUnits = plan.minUnits[index];
  const hasMin = Number(plan.scenario.agents[index].min) === plan.problem.lower[index];
  return {
    ...plan.fleet,
    index,
    startUnits: plan.startUnits[index],
    minUnits,
    maxUnits: plan.maxUnits[index],
    lowestUnits: plan.lowestUnits[index],
    bootUnits: hasMin && minUnits === plan.lowestUnits[index] ? minUnits : undefined,
    stepUnits: plan.stepUnits[index],
    onUnits: plan.onUnits[index] || undefined,
    marginUnits: plan.marginUnits,
    costTerms: [...plan.costTerms.subarray(index * costCells, (index + 1) * costCells)],
    neighbors: neighborsOf(graph, index),
    gains: [...plan.gains.subarray(graph.firstEnd[index], graph.firstEnd[index + 1])],
    lawTerms: plan.lawTerms && [...plan.lawTerms.subarray(graph.firstEnd[index], graph.firstEnd[index + 1])],
    ...(index === plan.fleet.keeper && {
      minSumUnits: plan.minUnits.reduce((sum, units) => sum + units, 0),
      totalRange: totalRangeOf(plan),
    }),
  };
}
