/** The step on each link. */
import type { Graph } from "../graph/graph.ts";

export interface Steps {
  /** η times the weight, for each link end. */
  linkSteps: Float64Array;
  /** η itself, where it is the same on every link. */
  step?: number;
  momentum: number;
  /** ρ: how fast the gradient that is sent grows with the distance past a limit. */
  stiffness: number;
  /** α: the part of its way that an agent's own estimate, of the price or a multiplier, goes in a round. */
  uptake: number;
}

/** The weight of each agent's links together. */
export function degreesOf({ firstEnd, weight }: Graph): Float64Array {
  const degrees = new Float64Array(firstEnd.length - 1);
  for (let i = 0; i < degrees.length; i++)
    for (let end = firstEnd[i]; end < firstEnd[i + 1]; end++) degrees[i] += weight[end];
  return degrees;
}

/** An agent's load is its degree times its gradient's slope. With these steps, no mode's pull passes `pull`. */
export function linkStepsOf(
  { firstEnd, neighbor, weight }: Graph,
  load: Float64Array,
  pull: number,
): Float64Array {
  const linkSteps = new Float64Array(weight.length);
  for (let i = 0; i < load.length; i++) {
    for (let end = firstEnd[i]; end < firstEnd[i + 1]; end++)
      linkSteps[end] = (weight[end] * pull) / (2 * Math.max(load[i], load[neighbor[end]]));
  }
  return linkSteps;
}
