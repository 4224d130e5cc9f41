/** The sizes of a problem, from its start and its limits alone. Medians keep one wild agent from setting them. */
import { kindOf } from "../costs/table.ts";
import { plansChanges } from "../events.ts";
import { diameterOf } from "../graph/graph.ts";
import type { Groundwork } from "../groundwork.ts";
import { largest, median, smallest, sum } from "../numerics/aggregates.ts";
import type { Range } from "../numerics/scale.ts";
import type { Problem } from "../problem/problem.ts";
import { stagesOf } from "./stages.ts";

export interface Outset extends Groundwork {
  /** The least and the greatest gradient at the start, between which the price lies. */
  startPrices: Range;
  /** Two guesses at the price: the median of those gradients, and the nearest to zero that they allow. */
  middlePrice: number;
  leastPrice: number;
  /** The largest of them that a board must hold, however far outside the quantizer's range. */
  steepest: number;
  /** A usual distance for a share to move, and a first guess at ρ. */
  span: number;
  stiffness: number;
  /** The most links between two members. */
  diameter: number;
  changes: boolean;
  /** What a trial takes the fleet through after its first rest. */
  stages: Problem[];
}

export function outsetOf(ground: Groundwork): Outset {
  const { stated, start, ranges } = ground;
  const { costs, lower, upper } = stated;
  const gradients = start.map((x, i) => kindOf(costs[i]).gradient(costs[i], x));
  const startPrices: Range = [smallest(gradients), largest(gradients)];
  const middlePrice = median(gradients);
  const size = sum(start.map(Math.abs)) / start.length || ranges.span;
  const span = sum(start.map((_, i) => Math.min(upper[i] - lower[i], 2 * size))) / start.length || size;
  const offs = gradients.map((gradient) => Math.abs(gradient - middlePrice)).filter((off) => off > 0);
  const bend = median(start.map((x, i) => kindOf(costs[i]).curvature(costs[i], x, x)[1]));
  const changes = plansChanges(ground.loaded.scenario, ground.operations);
  return {
    ...ground,
    startPrices,
    middlePrice,
    leastPrice: Math.max(startPrices[0], Math.min(startPrices[1], 0)),
    steepest: largest(gradients.filter((_, i) => !kindOf(costs[i]).curved).map(Math.abs), 0),
    span,
    stiffness: bend || (offs.length > 0 ? median(offs) : Math.abs(middlePrice) || 1) / span,
    diameter: ground.operations.membership === "fixed" ? diameterOf(ground.graph) : start.length - 1,
    changes,
    stages: changes ? stagesOf(ground) : [],
  };
}
