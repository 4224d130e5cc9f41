/** What `sumkeep plan` prints: what to expect of a run, without running it. */
import { toAmount } from "./amounts.ts";
import type { Plan } from "./plan.ts";
import type { Amount } from "./scenario.ts";
import { topicsOf } from "./topics.ts";

export interface Outlook {
  agents: number;
  links: number;
  /** The topology's name, or "custom". */
  topology: string;
  total: Amount;
  unit?: string;
  resolution: Amount;
  q: number;
  bits: number;
  /** The gradients that a frame can carry. */
  range: [least: number, most: number];
  frameBytes: number;
  /** The least step on any link, and the greatest. */
  step: number;
  largestStep: number;
  momentum: number;
  lambda2: number;
  lambdaN: number;
  epsilon: number | null;
  /** An estimate. */
  rounds: number;
  /** The prefix of the fleet's topics. */
  topic: string;
  warnings: string[];
}

/** The slowest mode shrinks by step·λ₂·slope a round, and must shrink from the spread of prices down to q. */
export function expectedRounds({ steps, spectrum, ranges, scale }: Plan): number {
  const count = ranges.leastCurvature.length;
  if (count === 1) return 0;
  const step = steps.linkSteps.reduce((sum, value) => sum + value, 0) / steps.linkSteps.length;
  const limitedPart = ranges.limited / count;
  const give = ranges.leastCurvature.reduce(
    (sum, value) => sum + 1 / (value + limitedPart * steps.stiffness),
    0,
  );
  const rate = Math.min(0.7, (step * spectrum.lambda2 * count) / give / (1 - steps.momentum));
  const shrink = Math.log(2 + (ranges.prices[1] - ranges.prices[0]) / scale.q);
  // A limit's multiplier swings about the price, and settles more slowly the more agents it must convince.
  return Math.ceil(shrink * (1 / rate + limitedPart * (2 / rate + count / 2 + 1 / steps.uptake)));
}

export function outlookOf(plan: Plan): Outlook {
  const { scale, steps, scenario, fleet } = plan;
  const reach = fleet.top * scale.q;
  const largestStep = steps.linkSteps.reduce((most, step) => Math.max(most, step), 0);
  return {
    agents: scenario.agents.length,
    links: plan.gains.length / 2,
    topology: plan.graph.topology ?? "custom",
    total: scenario.total,
    unit: scenario.unit,
    resolution: toAmount(1, scale.decimals),
    q: scale.q,
    bits: plan.bits,
    range: [scale.center - reach, scale.center + reach],
    frameBytes: fleet.frameBytes,
    step: steps.linkSteps.reduce((least, step) => Math.min(least, step), largestStep),
    largestStep,
    momentum: steps.momentum,
    ...plan.spectrum,
    epsilon: plan.epsilon,
    rounds: expectedRounds(plan),
    topic: topicsOf(plan).fleet,
    warnings: plan.warnings,
  };
}
