/** What the update rule moves in a round, and the integers of a rule other than the plain link law. */
import type { LawTuning } from "../../firmware/optimizer/laws/tuning.ts";
import { FINE } from "../../firmware/optimizer/layout.ts";
import { DEAD_BAND } from "../../firmware/optimizer/v1/hard-limit.ts";
import type { Graph } from "../graph/graph.ts";
import { gainTableOf } from "../graph/schedule.ts";
import { largest, smallest } from "../numerics/aggregates.ts";
import type { Scale } from "../numerics/scale.ts";
import type { Plan } from "../plan.ts";
import type { Ranges } from "../problem/ranges.ts";
import type { Quantizer } from "../tuning/quantizer.ts";
import type { Steps } from "../tuning/steps.ts";
import { grainOf } from "../tuning/units.ts";

/** A one-way link flows on at rest, so its total must have room for this many of its largest transfers more. */
const CIRCLING = 256;

function mostLinksOf({ firstEnd }: Graph): number {
  return firstEnd.reduce((most, end, i) => Math.max(most, end - (firstEnd[i - 1] ?? 0)), 1);
}

/** The most that h, or a difference of two values of it, can be. */
export function widestPull(curve: Plan["curve"], { q, top }: Pick<Quantizer, "q" | "top">): number {
  return !curve ? 2 * top * q : curve.centered ? 2 * curve.at(top * q) : curve.at(2 * top * q);
}

/** How far a share moves, at the least, for each 1 that its gradient moves; `worth` is that of a level to h. */
export function distancePerGradient(
  { scenario, graph: { schedule }, ranges, steps }: Pick<Plan, "scenario" | "graph" | "ranges" | "steps">,
  worth = 1,
): number {
  const leastStep = schedule
    ? (steps.step ?? 0) * smallest(schedule.rounds.flat().map(([, , weight]) => weight))
    : smallest(steps.linkSteps);
  // The weakest link must still move a fair part of a unit per level, or rounding would change its step.
  return Math.min(
    1 / (largest(ranges.mostCurvature, 0) + steps.stiffness),
    grainOf(scenario) * leastStep * worth,
  );
}

/** How far a share moves while its gradient moves a level; and the most that a link moves in a round. */
export function movesOf(
  plan: Pick<Plan, "scenario" | "graph" | "ranges" | "steps" | "curve">,
  quantizer: Quantizer,
): { levelDistance: number; transfer: number } {
  const { graph, steps, curve } = plan;
  const { q } = quantizer;
  const transfer = (largest(steps.linkSteps, 0) * widestPull(curve, quantizer) * 1.01) / (1 - steps.momentum);
  return {
    levelDistance: q * distancePerGradient(plan, (curve?.worth ?? q) / q),
    transfer: graph.schedule?.directed ? CIRCLING * transfer : transfer,
  };
}

/** On one-way links, remainders may still move a unit each in the round in which the fleet comes to rest. */
export function driftLevelsOf(graph: Graph, ranges: Ranges, steps: Steps, { unit, q }: Scale): number {
  if (!graph.schedule?.directed) return 0;
  return (2 * mostLinksOf(graph) * unit * (largest(ranges.mostCurvature, 0) + steps.stiffness)) / q;
}

export function lawOf(
  { scenario, graph, steps, scale, curve }: Pick<Plan, "scenario" | "graph" | "steps" | "scale" | "curve">,
  top: number,
): { tuning?: Partial<LawTuning>; lawTerms?: Float64Array } {
  if (!curve) return {};
  const { schedule } = graph;
  const period = schedule?.rounds.length ?? 1;
  return {
    tuning: {
      mapTerms: curve.mapTerms,
      zeroCode: curve.codes?.zeroCode ?? top,
      period,
      oneWay: schedule?.directed,
      gainTable:
        schedule && gainTableOf(graph, schedule, (((steps.step ?? 0) * curve.worth) / scale.unit) * FINE),
      mostLinks: scenario.protocol?.limits?.type === "barrier" ? mostLinksOf(graph) : undefined,
      deadBand: curve.stair && Math.ceil((DEAD_BAND * curve.stair) / scale.q),
    },
    lawTerms: schedule && graph.weight.map((_, end) => 2 * period * end),
  };
}
