/** How large the price, the shares and the cost are. They set how fine the level is, and how wide the ranges. */
import { kindOf } from "../costs/table.ts";
import { largest, sum } from "../numerics/aggregates.ts";
import type { Problem } from "../problem/problem.ts";
import type { Outset } from "./outset.ts";

export interface Sizes {
  /** The price is known to within `doubt`. */
  price: number;
  doubt: number;
  /** The largest share; and what errors in the sum of the setpoints, and in the cost, are measured against. */
  share: number;
  amount: number;
  cost: number;
}

/** A state of the fleet, and the sizes at which it rests there. */
export interface Rest {
  problem: Problem;
  sizes: Sizes;
}

export function sizesAt(
  { stated, span, stiffness }: Pick<Outset, "stated" | "span" | "stiffness">,
  shares: Float64Array,
  price: number,
  doubt: number,
): Sizes {
  const { costs, lower, upper, total } = stated;
  const values = shares
    .map((x, i) => kindOf(costs[i]).value(costs[i], Math.max(lower[i], Math.min(upper[i], x))))
    .filter(Number.isFinite);
  // Where costs are all 0 at best, a relative error means nothing. The guess at ρ is made at the start, and can be
  // far steeper than any cost at rest, so a price that is clearly not 0 has the last word on what is at stake.
  const atStake = Math.abs(price) > 4 * doubt ? (Math.abs(price) * span) / 1e4 : Infinity;
  const leastCost = Math.min((stiffness * span * span) / 1e9, atStake);
  return {
    price,
    doubt,
    share: largest(shares.map(Math.abs), span),
    amount: Math.max(Math.abs(total), sum(shares.map(Math.abs)) / 100, span / 100),
    // Where costs cancel, their sum is no measure either.
    cost: Math.max(Math.abs(sum(values)), sum(values.map(Math.abs)) / 1e4, leastCost),
  };
}

/** How far from zero a missing limit is put: well past any share, even one that takes what all others leave. */
export function standInFor({ start, changes, loaded }: Outset, { share }: Sizes): number {
  const totals = (loaded.scenario.events ?? []).map(({ total = 0 }) => Math.abs(Number(total)));
  const all = changes ? largest(totals, 0) + sum(start.map(Math.abs)) : 0;
  return 2 ** Math.ceil(Math.log2(Math.max(8 * share, 2 * all)));
}

/** The problem with a stand-in for each limit that is missing, or further from zero than the reach. */
export function boundedWithin(problem: Problem, standIn: number, reach: number): Problem {
  const { costs, lower, upper } = problem;
  const poleOf = (i: number): number => kindOf(costs[i]).domain?.(costs[i])[0] ?? -Infinity;
  return {
    ...problem,
    lower: lower.map((limit, i) => (limit >= -reach ? limit : Math.max(-standIn, poleOf(i)))),
    upper: upper.map((limit) => (limit <= reach ? limit : standIn)),
  };
}
