/** The central optimum. It grades a run, and nothing that reaches an agent may depend on it. */
import { bisect } from "../plan/numerics/bisect.ts";
import { costAt, gradientHull, type Problem, responseOf } from "../plan/problem/problem.ts";

export interface Optimum {
  shares: Float64Array;
  price: number;
  cost: number;
}

/** By bisection on the price. The limits must be finite. Agents tied at the price share what is left. */
export function optimumOf(problem: Problem): Optimum {
  const count = problem.costs.length;
  const demand = (price: number): number => {
    let sum = 0;
    for (let i = 0; i < count; i++) sum += responseOf(problem, i, price);
    return sum;
  };
  let [least, most] = gradientHull(problem, problem.lower, problem.upper);
  // At a pole the gradient has no bound, so the search doubles its way out.
  if (least === -Infinity)
    for (least = -1e-30; least > -1e300 && demand(least) >= problem.total; ) least *= 2;
  if (most === Infinity) for (most = 1e-30; most < 1e300 && demand(most) < problem.total; ) most *= 2;
  const margin = (Math.abs(least) + Math.abs(most)) * 1e-9 + Number.MIN_VALUE;
  const [low, high] = bisect(least - margin, most + margin, (price) => demand(price) >= problem.total);
  const [lowDemand, highDemand] = [demand(low), demand(high)];
  const part = highDemand > lowDemand ? (problem.total - lowDemand) / (highDemand - lowDemand) : 0;
  const shares = problem.lower.map((_, i) => {
    const below = responseOf(problem, i, low);
    return below + Math.max(0, Math.min(1, part)) * (responseOf(problem, i, high) - below);
  });
  return { shares, price: high, cost: costAt(problem, shares) };
}
