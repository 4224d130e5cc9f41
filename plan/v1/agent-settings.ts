/** One agent's settings, cut from the plan. */

import type { Settings } from "../../firmware/v1/settings.ts";
import { neighborsOf } from "../graph/graph.ts";
import { ownScheduleOf } from "../graph/own-schedule.ts";
import { sum } from "../numerics/aggregates.ts";
import type { Range } from "../numerics/scale.ts";
import { MOST_UNITS, priceOf } from "../numerics/scale.ts";
import type { Plan } from "../plan.ts";
import { responseOf } from "../problem/problem.ts";

/** The prices that frames can carry, and for which every board's gradient is right. */
export function priceRangeOf({ scale, fleet, ranges }: Plan): Range {
  const [least, most] = ranges.working.band;
  return [Math.max(least, priceOf(scale, -fleet.top)), Math.min(most, priceOf(scale, fleet.top))];
}

/** The totals whose price lies within the quantizer's range, and so within the planned limits. */
export function totalRangeOf(plan: Plan): [leastUnits: number, mostUnits: number] {
  const { problem, scale, minUnits, maxUnits, totalUnits } = plan;
  if (plan.obstacleToChange) return [totalUnits, totalUnits];
  const raised = (i: number): number =>
    Math.max(
      ...(plan.scenario.events ?? [])
        .filter(({ agent, max }) => max !== undefined && agent === plan.scenario.agents[i].id)
        .map(({ max }) => Math.floor(Number(max) / scale.unit)),
    );
  const [least, most] = priceRangeOf(plan).map((price) =>
    plan.lowestUnits.reduce((sum, lowest, i) => {
      const share = responseOf(problem, i, price);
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
    ...ownScheduleOf(plan, index),
    ...(index === plan.fleet.keeper && {
      minSumUnits: sum(plan.minUnits),
      totalRange: totalRangeOf(plan),
    }),
  };
}
