/** The prices that other totals, limits and costs can bring. Each lies between gradients at the limits. */
import type { Cost } from "../../scenario/scenario.ts";
import { kindOf } from "../costs/table.ts";
import type { Range } from "../numerics/scale.ts";
import type { Problem } from "../problem/problem.ts";
import { widestLimitsOf } from "../problem/ranges.ts";
import type { Outset } from "./outset.ts";

/** A log cost's gradient has no bound. The range follows a share this many times nearer to the pole than its start. */
const NEARER = 64;

/** Under any total within these limits, and every limit and cost that an event gives. A missing limit is passed over. */
export function pricesWithin({ start, startPrices, operations }: Outset, limits: Problem): Range {
  const [lower, upper] = widestLimitsOf(limits, operations);
  let [least, most] = startPrices;
  const include = (i: number, cost: Cost): void => {
    const { gradient, domain } = kindOf(cost);
    const pole = domain?.(cost)[0];
    const low = pole === undefined ? lower[i] : Math.max(lower[i], pole + (start[i] - pole) / NEARER);
    for (const x of [low, start[i], upper[i]]) {
      const price = Number.isFinite(x) ? gradient(cost, x) : Number.NaN;
      if (Number.isFinite(price)) [least, most] = [Math.min(least, price), Math.max(most, price)];
    }
  };
  for (const [i, cost] of limits.costs.entries()) include(i, cost);
  for (const { index, cost } of operations.agentEvents) if (cost) include(index, cost);
  return [least, most];
}
