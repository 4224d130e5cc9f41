/** How fine a level the default accuracy needs; docs/maths.md derives the bound on the cost at rest. */
import { kindOf } from "../costs/table.ts";
import { largest, sum } from "../numerics/aggregates.ts";
import { type Problem, responseOf } from "../problem/problem.ts";
import { DEFAULT_TOLERANCE, REST_LEVELS } from "../tuning/accuracy.ts";
import { isQuadratic, slackOf } from "./epsilon.ts";
import type { Outset } from "./outset.ts";
import { boundedWithin, type Sizes, sizesAt } from "./sizes.ts";

/** The coarsest q and the widest slack that are sure to meet the default accuracy together. */
export interface Accuracy {
  q: number;
  slack: number;
  /** From this ρ up there is no slack, since no share is near a limit and every cost sends its own gradient. */
  plainFrom: number;
}

/** Neither q nor the slack is more than this part of the usual price or distance. */
const COARSEST = 1 / 64;

/** Prices at which a fleet that changes must be accurate too, as parts of the range of gradients. */
const LATER_PRICES = [0.1, 0.5, 0.9];

/** The q at which a stiffness meets the accuracy. */
export function wantedLevel({ q, slack, plainFrom }: Accuracy, stiffness: number): number {
  return stiffness >= plainFrom ? q : Math.min(q, slack / slackOf(1, stiffness));
}

/** The largest value up to `most` that passes, to within a factor of √2. */
function largestPassing(most: number, passes: (value: number) => boolean): number {
  let value = most;
  for (let tries = 0; tries < 12 && !passes(value); tries++) value /= 16;
  for (const factor of [4, 2, Math.SQRT2])
    if (value * factor <= most && passes(value * factor)) value *= factor;
  return value;
}

function wishesAt(problem: Problem, price: number): Float64Array {
  return problem.lower.map((_, i) => responseOf(problem, i, price));
}

function accuracyAt(outset: Outset, problem: Problem, sizes: Sizes): Accuracy {
  const { costs, lower, upper } = problem;
  const { price } = sizes;
  const allowed = DEFAULT_TOLERANCE * sizes.cost;
  /** Where each agent's proximal point can lie at rest. */
  const endsFor = (q: number): Float64Array[] =>
    [-1, 1].map((side) => wishesAt(problem, price + side * REST_LEVELS * (q + sizes.doubt)));
  const levelGap = (q: number, [low, high] = endsFor(q)): number =>
    REST_LEVELS * q * sum(high.map((x, i) => Math.min(x - low[i], 2 * sizes.share)));
  const usualPrice = Math.abs(price) + outset.stiffness * outset.span;
  const q = largestPassing(usualPrice * COARSEST, (tried) => levelGap(tried) <= allowed / 2);

  const [low, high] = endsFor(q);
  const left = allowed - levelGap(q, [low, high]);
  /** What it costs, beyond the price, that a setpoint lies this far from x. */
  const excess = (i: number, x: number, by: number): number => {
    const { value } = kindOf(costs[i]);
    const y = Math.max(lower[i], Math.min(upper[i], x + by));
    return value(costs[i], y) - value(costs[i], x) - price * (y - x);
  };
  const limitedWithin = (slack: number): number =>
    sum(low.map((x, i) => Number(x - slack <= lower[i] || high[i] + slack >= upper[i])));
  const slack = largestPassing(outset.span * COARSEST, (tried) => {
    const short = tried * limitedWithin(tried);
    const own = low.map((x, i) => Math.max(0, excess(i, x, -tried), excess(i, high[i], tried)));
    const unpaid = low.map((x, i) => excess(i, x, -short));
    const gap = sum(own) + largest(unpaid, 0) + Math.abs(price) * short;
    return gap <= left && short <= DEFAULT_TOLERANCE * sizes.amount;
  });
  const isPlain = !outset.changes && costs.every(isQuadratic) && limitedWithin(outset.span * COARSEST) === 0;
  return { q, slack, plainFrom: isPlain ? largest(outset.ranges.mostCurvature) : Infinity };
}

export function accuracyFor(outset: Outset, sizes: Sizes): Accuracy {
  const [least, most] = outset.ranges.gradients;
  const problem = boundedWithin(outset.stated, 4 * sizes.share, 4 * sizes.share);
  const found = accuracyAt(outset, problem, sizes);
  for (const part of outset.changes ? LATER_PRICES : []) {
    const price = least + part * (most - least);
    const there = sizesAt(outset, wishesAt(problem, price), price, 0);
    const { q, slack } = accuracyAt(outset, problem, { ...there, cost: Math.max(there.cost, sizes.cost) });
    [found.q, found.slack] = [Math.min(found.q, q), Math.min(found.slack, slack)];
  }
  return found;
}
