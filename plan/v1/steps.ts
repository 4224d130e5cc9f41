/** The step on each link, the momentum, and how stiff the limits are. */

import type { Scenario } from "../../scenario/scenario.ts";
import type { Graph } from "../graph/graph.ts";
import { busiestOf, type Schedule } from "../graph/schedule.ts";
import type { Spectrum } from "../graph/topologies.ts";
import { type Curve, largestPrice } from "../maps/curve.ts";
import { mapKindOf } from "../maps/table.ts";
import { largest, median } from "../numerics/aggregates.ts";
import type { Ranges } from "../problem/ranges.ts";
import { CHATTER, leastCurvatureOf } from "../tuning/accuracy.ts";
import { degreesOf, linkStepsOf, type Steps } from "../tuning/steps.ts";

/** The link law is stable while no mode is pulled back by more than 2; a staircase needs a margin. */
const PULL = 1.4;

const UPTAKE = 0.2;

/** Where hundreds of agents sit at limits, the few that set the price steer the rest too slowly without it. */
function defaultMomentum(ranges: Ranges): number {
  return ranges.limited > 250 ? 0.75 : 0;
}

/**
 * Softer limits let shares overshoot further; stiffer ones force a smaller step. A fifth of the problem's own
 * slope, prices over shares, took the fewest rounds across dispatch cases and random problems alike.
 */
function stiffnessOf(ranges: Ranges): number {
  const [least, most] = ranges.prices;
  const slope = (most - least || Math.abs(most) || 1) / ranges.span;
  const curvature = median(ranges.mostCurvature);
  return ranges.limited === 0 && curvature > 0 ? curvature * 0.2 : Math.max(slope * 0.2, curvature * 0.5);
}

/**
 * One η for all links, which keeps a directed graph balanced. Up to twice this step no gradient overshoots its
 * neighbors'. A multiplier must not outrun links that are slow or resting, or it would swing for ever.
 */
function scheduledSteps(
  graph: Graph,
  schedule: Schedule,
  { lambda2 }: Spectrum,
  ranges: Ranges,
  { protocol }: Scenario,
  steepest: number,
): Steps {
  const stiffness = stiffnessOf(ranges);
  const load = busiestOf(schedule, ranges.mostCurvature.length).reduce(
    (most, weight, i) => Math.max(most, weight * (ranges.mostCurvature[i] + stiffness) * steepest),
    0,
  );
  const step = protocol?.step ?? 0.5 / load;
  const uptake =
    Math.min(UPTAKE, schedule.directed ? step * stiffness * lambda2 : 1) / schedule.rounds.length;
  return { linkSteps: graph.weight.map((weight) => weight * step), step, momentum: 0, stiffness, uptake };
}

/** ᾱ: the steepest that h gets, from the chatter that is put up with to the widest gradient that it is given. */
export function steepestOf(ranges: Ranges, { epsilon }: Scenario, curve?: Curve): number {
  if (!curve) return 1;
  const widest = widestInputOf(ranges, curve);
  const count = ranges.leastCurvature.length;
  const chatter = Math.min(
    widest * CHATTER,
    ((epsilon ?? Infinity) * leastCurvatureOf(ranges)) / (2 * Math.sqrt(count)) || Infinity,
  );
  return curve.sector(chatter, widest)[1] * (curve.bend ?? 1);
}

export function widestInputOf(ranges: Ranges, curve?: Curve): number {
  return (curve?.centered ? largestPrice(ranges) : ranges.prices[1] - ranges.prices[0]) || 1;
}

export function stepsOf(
  graph: Graph,
  spectrum: Spectrum,
  ranges: Ranges,
  scenario: Scenario,
  curve?: Curve,
): Steps {
  const steepest = steepestOf(ranges, scenario, curve);
  if (graph.schedule) return scheduledSteps(graph, graph.schedule, spectrum, ranges, scenario, steepest);
  const { protocol = {} } = scenario;
  const defaults = mapKindOf(scenario).defaults?.(scenario.channel?.bits, protocol.momentum);
  const { weight } = graph;
  const momentum =
    protocol.momentum ?? (protocol.step === undefined ? (defaults?.momentum ?? defaultMomentum(ranges)) : 0);
  const uptake = UPTAKE * (1 - momentum);
  let stiffness = stiffnessOf(ranges);
  const { step } = protocol;
  if (step !== undefined) {
    // The limits get the stiffness that the given step leaves room for.
    const curvature = largest(ranges.mostCurvature, 0);
    const room = (PULL * (1 + momentum)) / (step * steepest * spectrum.lambdaN) - curvature;
    stiffness = Math.min(stiffness, Math.max(room, curvature / 20));
    return { linkSteps: weight.map((w) => w * step), step, momentum, stiffness, uptake };
  }

  const load = degreesOf(graph).map((degree, i) => degree * (ranges.mostCurvature[i] + stiffness) * steepest);
  return { linkSteps: linkStepsOf(graph, load, defaults?.pull ?? PULL), momentum, stiffness, uptake };
}
