/** How fine a level the default accuracy needs; docs/maths.md derives the bound on the cost at rest. */
import { kindOf } from "../costs/table.ts";
import { largest, smallest, sum } from "../numerics/aggregates.ts";
import { type Problem, responseOf } from "../problem/problem.ts";
import { DEFAULT_TOLERANCE } from "../tuning/accuracy.ts";
import type { Choice } from "./choice.ts";
import { restLevelsOf } from "./coders.ts";
import { isQuadratic, slackOf } from "./epsilon.ts";
import type { Outset } from "./outset.ts";
import { boundedWithin, type Rest, type Sizes } from "./sizes.ts";

/** The widest r and σ that are sure to meet the default accuracy together. */
export interface Accuracy {
  spread: number;
  slack: number;
  /** From this ρ up there is no slack, since no share is near a limit and every cost sends its own gradient. */
  plainFrom: number;
}

/** Neither r nor σ is more than this part of the usual price or distance. */
const COARSEST = 1 / 64;

/** A fleet that changes meets totals that no trial did, and so is planned this many times finer. */
const UNTRIED = 4;

/** The q at which a choice meets the accuracy. */
export function wantedLevel(
  { accuracy, diameter }: { accuracy: Accuracy; diameter: number },
  choice: Choice,
): number {
  const { spread, slack, plainFrom } = accuracy;
  const q = spread / restLevelsOf(choice.coder, diameter);
  return choice.stiffness >= plainFrom ? q : Math.min(q, slack / slackOf(choice, 1));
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

function accuracyAt(outset: Outset, { problem: stated, sizes }: Rest): Accuracy {
  const problem = boundedWithin(stated, 4 * sizes.share, 4 * sizes.share);
  const { costs, lower, upper } = problem;
  const { price } = sizes;
  const allowed = DEFAULT_TOLERANCE * sizes.cost;
  /** Where each agent's proximal point can lie at rest. */
  const endsFor = (spread: number): Float64Array[] =>
    [-1, 1].map((side) => wishesAt(problem, price + side * (spread + sizes.doubt)));
  const bends = costs.map((cost) => (isQuadratic(cost) ? kindOf(cost).curvature(cost, 0, 0)[0] : 0));
  const spreadGap = (spread: number, [low, high] = endsFor(spread)): number =>
    spread * sum(high.map((x, i) => Math.min(x - low[i], 2 * sizes.share, spread / (2 * bends[i]))));
  const usualPrice = Math.abs(price) + outset.stiffness * outset.span;
  const spread = largestPassing(usualPrice * COARSEST, (tried) => spreadGap(tried) <= allowed / 2);

  const [low, high] = endsFor(spread);
  const left = allowed - spreadGap(spread, [low, high]);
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
  return { spread, slack, plainFrom: isPlain ? largest(bends) : Infinity };
}

/** What suits the first rest and each later one. */
export function accuracyFor(outset: Outset, sizes: Sizes, later: Rest[]): Accuracy {
  const all = [{ problem: outset.stated, sizes }, ...later].map((rest) => accuracyAt(outset, rest));
  const finer = outset.changes ? UNTRIED : 1;
  return {
    spread: smallest(all.map(({ spread }) => spread)) / finer,
    slack: smallest(all.map(({ slack }) => slack)) / finer,
    plainFrom: all[0].plainFrom,
  };
}
