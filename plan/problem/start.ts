/** A start that meets the total within the limits. It uses no cost. */

import type { ScenarioAgent } from "../../scenario/scenario.ts";
import { bisect } from "../numerics/bisect.ts";
import type { Problem } from "./problem.ts";

/** Given starts are kept. The other agents get the same amount each, as far as their limits allow. */
export function spreadTotal(problem: Problem, agents: ScenarioAgent[]): Float64Array {
  const lower = problem.lower.map((limit, i) => Number(agents[i].start ?? limit));
  const upper = problem.upper.map((limit, i) => Number(agents[i].start ?? limit));
  const sumAt = (level: number): number => {
    let sum = 0;
    for (let i = 0; i < lower.length; i++) sum += Math.max(lower[i], Math.min(upper[i], level));
    return sum;
  };
  const bound =
    Math.abs(problem.total) + 2 * lower.reduce((sum, limit, i) => sum + nearest(limit, upper[i]), 0);
  const [, level] = bisect(-bound, bound, (candidate) => sumAt(candidate) >= problem.total);
  return lower.map((limit, i) => Math.max(limit, Math.min(upper[i], level)));
}

/** How far the range lies from zero. */
function nearest(lower: number, upper: number): number {
  return Math.max(lower, -upper, 0);
}

/** Moves rounded starts, evenly and within their limits, until they add up to the total exactly. */
export function meetTotal(
  units: Float64Array,
  least: Float64Array,
  most: Float64Array,
  totalUnits: number,
): boolean {
  let missing = units.reduce((rest, share) => rest - share, totalUnits);
  while (missing !== 0) {
    const limits = missing > 0 ? most : least;
    const free = units.reduce((count, share, i) => count + Number(share !== limits[i]), 0);
    if (free === 0) return false;
    const slice = Math.ceil(Math.abs(missing) / free);
    for (let i = 0; i < units.length && missing !== 0; i++) {
      const move = Math.sign(missing) * Math.min(slice, Math.abs(missing), Math.abs(limits[i] - units[i]));
      units[i] += move;
      missing -= move;
    }
  }
  return true;
}
