/** What `sumkeep plan` prints: what to expect of a run, without running it. */

import { MIN_ON, PRIORITY } from "../firmware/sites/offer.ts";
import { chatters } from "../plan/compatibility.ts";
import { shapeOf } from "../plan/costs/table.ts";
import { wallOf } from "../plan/limits/table.ts";
import { mapNameOf } from "../plan/maps/table.ts";
import { largest, smallest, sum } from "../plan/numerics/aggregates.ts";
import type { Plan } from "../plan/plan.ts";
import { widestInputOf } from "../plan/v1/steps.ts";
import { toAmount } from "../scenario/amounts.ts";
import type { Amount, Law } from "../scenario/scenario.ts";
import { distance, known } from "./grade.ts";
import { aimedOptimumOf, statedOptimumOf } from "./optimum.ts";
import type { SiteResult } from "./result.ts";
import { type Theory, theoryOf } from "./theory.ts";

export interface Forecast extends Theory {
  agents: number;
  links: number;
  /** The topology's name, or "custom", "directed" or "schedule". */
  topology: string;
  total: Amount;
  unit?: string;
  resolution: Amount;
  law: Law;
  map: string;
  /** "hard", or such as "power penalty". */
  limits: string;
  q: number;
  bits: number;
  /** The gradients that a frame can carry. */
  range: [least: number, most: number];
  frameBytes: number;
  /** η; or, where the planner gives each link its own, the least and the greatest η·weight. */
  step: number;
  largestStep: number;
  momentum: number;
  lambda2: number;
  lambdaN: number;
  epsilon: number | null;
  /** An estimate; or, under the proximal law, what the planner's own trial took. */
  rounds: number;
  /** A site runs no rounds, so the figures of the step and the gradient are 0. */
  site?: { sharedBy: SiteResult["sharedBy"]; priorities: number; rotateMs: number };
  warnings: string[];
}

/** An agent's mean f″ over the shares that it may take. */
function meanCurvature({ bounded, working, leastCurvature }: Plan["ranges"], i: number): number {
  const [whole, lower, upper] = [bounded.costs[i], working.lower[i], working.upper[i]];
  // A penalty's jump does not hasten a share that is away from it.
  const cost = whole.type === "walled" && wallOf(whole.limits).jump ? whole.inner : whole;
  const { curved, gradient } = shapeOf(cost);
  return curved && upper > lower
    ? (gradient(cost, upper) - gradient(cost, lower)) / (upper - lower)
    : leastCurvature[i];
}

/** The slowest mode shrinks by step·λ₂·slope a round, and must shrink from the spread of prices down to q. */
export function expectedRounds({
  steps,
  spectrum,
  ranges,
  scale,
  curve,
  graph,
  proximal,
  site,
}: Plan): number {
  if (proximal?.rounds !== undefined) return proximal.rounds;
  const count = ranges.leastCurvature.length;
  if (count === 1 || site) return 0;
  const widest = widestInputOf(ranges, curve);
  const step =
    (sum(steps.linkSteps) / sum(graph.weight) / (graph.schedule?.rounds.length ?? 1)) *
    (curve?.sector(widest / 16, widest / 16)[0] || 1);
  const limitedPart = ranges.limited / count;
  const give = sum(
    ranges.leastCurvature.map(
      (_, i) => 1 / (meanCurvature(ranges, i) + limitedPart * steps.stiffness || steps.stiffness),
    ),
  );
  const rate = Math.min(0.7, (step * spectrum.lambda2 * count) / give / (1 - steps.momentum));
  // A sign map ends in chatter, long before one level.
  const spread = (ranges.prices[1] - ranges.prices[0]) / (curve?.stair ?? scale.q);
  const shrink = Math.log(2 + (curve?.chatters ? Math.min(spread, 100) : spread));
  // A limit's multiplier swings about the price, and settles more slowly the more agents it must convince.
  return Math.ceil(shrink * (1 / rate + limitedPart * (2 / rate + count / 2 + 1 / steps.uptake)));
}

/** A penalty or a barrier shifts the optimum, and that counts toward the error. */
function epsilonOf(plan: Plan): number | null {
  const { epsilon, soft, scenario, curve } = plan;
  if (epsilon === null || chatters(scenario, curve)) return null;
  return soft ? known(epsilon + distance(aimedOptimumOf(plan).shares, statedOptimumOf(plan))) : epsilon;
}

export function forecastOf(plan: Plan): Forecast {
  const { scale, steps, scenario, fleet, graph, soft } = plan;
  const reach = fleet.top * scale.q;
  const largestStep = steps.step ?? largest(steps.linkSteps, 0);
  return {
    agents: scenario.agents.length,
    links: plan.gains.length / 2,
    topology:
      graph.topology ?? (scenario.network?.schedule ? "schedule" : graph.schedule ? "directed" : "custom"),
    total: scenario.total,
    unit: scenario.unit,
    resolution: toAmount(1, scale.decimals),
    law: scenario.protocol?.law ?? "link",
    map: mapNameOf(plan),
    limits: soft ? `${soft.shape} ${soft.type}` : "hard",
    q: plan.curve?.q ?? scale.q,
    bits: plan.bits,
    range: [scale.center - reach, scale.center + reach],
    frameBytes: fleet.frameBytes,
    step: steps.step ?? smallest(steps.linkSteps, largestStep),
    largestStep,
    momentum: steps.momentum,
    ...plan.spectrum,
    ...theoryOf(plan),
    epsilon: epsilonOf(plan),
    rounds: expectedRounds(plan),
    site: plan.site && {
      sharedBy: scenario.withoutCosts ? "weight" : "cost",
      priorities: new Set(plan.site.offers.map((offer) => offer[PRIORITY])).size,
      rotateMs: plan.site.offers.some((offer) => offer[MIN_ON]) ? plan.site.rotateMs : 0,
    },
    warnings: plan.warnings,
  };
}
