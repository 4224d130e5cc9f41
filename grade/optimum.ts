/** The central optimum. It grades a run, and nothing that reaches an agent may depend on it. */
import { shapeOf } from "../plan/costs/table.ts";
import { sum } from "../plan/numerics/aggregates.ts";
import type { Plan } from "../plan/plan.ts";
import { costAt, gradientHull, type Problem } from "../plan/problem/problem.ts";
import type { Cost } from "../scenario/scenario.ts";
import { isOptimal } from "./optimality.ts";
import { closeIn, TINY } from "./price-search.ts";

/** Where it is unknown, every number is NaN, and so is all that is measured against it. */
export interface Optimum {
  shares: Float64Array;
  price: number;
  cost: number;
}

type Candidate = Omit<Optimum, "cost">;

const clamp = (x: number, least: number, most: number): number => Math.max(least, Math.min(most, x));

/** The share that an agent wants at a price. A search gives 80 bits of its range, and a vast range needs more. */
function wishOf(cost: Cost, price: number, least: number, most: number): number {
  const { response, curved } = shapeOf(cost);
  const wish = response(cost, price, least, most);
  if (!curved) return wish;
  const doubt = (most - least) * 2 ** -79;
  return doubt < Infinity && doubt > 1e-30 + Math.abs(wish) * Number.EPSILON
    ? wishOf(cost, price, wish, Math.min(most, wish + doubt))
    : wish;
}

/** Shares between `below` and `above` that meet the total. Each goes the same part of its way. */
function meeting(total: number, below: Float64Array, above: Float64Array): Float64Array {
  // An agent with a flat cost and no limit could go any way at all, but never needs to go further than this.
  let reach = 2 * Math.abs(total);
  for (let i = 0; i < below.length; i++) reach += 2 * Math.abs(clamp(0, below[i], above[i]));
  const [shares, ends] = [below.slice(), above.slice()];
  for (let i = 0; i < below.length; i++) {
    const nearest = clamp(0, below[i], above[i]);
    shares[i] = Math.max(below[i], nearest - reach);
    ends[i] = Math.min(above[i], nearest + reach);
  }
  const part = clamp((total - sum(shares)) / (sum(ends) - sum(shares)) || 0, 0, 1);
  for (let i = 0; i < below.length; i++)
    shares[i] = Math.min(ends[i], shares[i] + part * (ends[i] - shares[i]));
  return shares;
}

/** The size that the price may have: that of a few agents' gradients at an even split. */
function guessOf({ total, costs, lower, upper }: Problem): number {
  const slopes = lower
    .slice(0, 100)
    .map((least, i) =>
      Math.abs(shapeOf(costs[i]).gradient(costs[i], clamp(total / costs.length, least, upper[i]))),
    )
    .filter(Number.isFinite);
  return sum(slopes) / slopes.length || 1;
}

/** Fills in what each agent wants at a price, between two earlier wishes, and gives the sum. */
function demandAt(
  price: number,
  costs: Cost[],
  below: Float64Array,
  above: Float64Array,
  wishes: Float64Array,
): number {
  let demand = 0;
  for (let i = 0; i < costs.length; i++) {
    wishes[i] = below[i] === above[i] ? below[i] : wishOf(costs[i], price, below[i], above[i]);
    demand += wishes[i];
  }
  return demand;
}

/** Seeks the price at which the agents' wishes add up to the total. */
function search(problem: Problem): Candidate {
  const { total, costs, lower, upper } = problem;
  // The wishes at the nearest prices tried on either side. Every later wish lies between them.
  let [below, above, wishes] = [lower.slice(), upper.slice(), lower.slice()];
  let price = Number.NaN;
  function excessAt(tried: number): number {
    const demand = demandAt(tried, costs, below, above, wishes);
    if (demand >= total) [above, wishes, price] = [wishes, above, tried];
    else [below, wishes] = [wishes, below];
    return demand - total;
  }
  closeIn(excessAt, guessOf(problem));
  return { shares: meeting(total, below, above), price: Math.abs(price) <= TINY ? 0 : price };
}

function candidateOf(problem: Problem): Candidate {
  const { total, lower, upper } = problem;
  if (total <= sum(lower)) return { shares: lower.slice(), price: gradientHull(problem, lower, lower)[0] };
  if (total >= sum(upper)) return { shares: upper.slice(), price: gradientHull(problem, upper, upper)[1] };
  return search(problem);
}

function checked(problem: Problem, { shares, price }: Candidate): Optimum {
  const cost = isOptimal(problem, shares, price) ? costAt(problem, shares) : Number.NaN;
  return Number.isFinite(cost)
    ? { shares, price, cost }
    : { shares: shares.fill(Number.NaN), price: Number.NaN, cost: Number.NaN };
}

/** Any limit may be infinite. Where changes have left more than the agents can use, each is best at its max. */
export function optimumOf(problem: Problem): Optimum {
  const usable = { ...problem, total: Math.min(problem.total, sum(problem.upper)) };
  return checked(usable, candidateOf(usable));
}

/** The planner stands in for a limit that is missing or out of reach. This puts the scenario's own back. */
function withStatedLimits({ scenario: { agents }, problem: planned }: Plan, problem: Problem): Problem {
  return {
    ...problem,
    lower: problem.lower.map((now, i) =>
      now === planned.lower[i] ? Number(agents[i].min ?? -Infinity) : now,
    ),
    upper: problem.upper.map((now, i) =>
      now === planned.upper[i] ? Number(agents[i].max ?? Infinity) : now,
    ),
  };
}

/** Of a plan's problem as the scenario states it, or as changes have left it. */
export function statedOptimumOf(plan: Plan, problem: Problem = plan.problem): Optimum {
  return optimumOf(withStatedLimits(plan, problem));
}

/**
 * Of what the fleet minimizes. Under a penalty or a barrier that has no limits, but a cost is known to be convex
 * only where the planner looked. So the optimum is sought there, and must hold without those bounds.
 */
export function aimedOptimumOf(plan: Plan): Optimum {
  if (!plan.soft) return statedOptimumOf(plan);
  const { bounded } = plan.ranges;
  const [lower, upper] = [-Infinity, Infinity].map((side) => bounded.lower.map(() => side));
  return checked({ ...bounded, lower, upper }, candidateOf(bounded));
}
