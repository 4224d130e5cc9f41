/**
 * Where shares and gradients can lie, from the start and the limits alone. The price lies between the least
 * and the greatest gradient at any feasible start: above them all, every agent would want more than it has.
 */

import { InputError } from "../../scenario/input-error.ts";
import type { Cost, LoadedScenario } from "../../scenario/scenario.ts";
import { shapeOf } from "../costs/table.ts";
import { type Operations, plansChanges } from "../events.ts";
import { largest, sum } from "../numerics/aggregates.ts";
import type { Range } from "../numerics/scale.ts";
import { gradientHull, type Problem, responseOf } from "./problem.ts";
import { type WorkingRange, workingRangeOf } from "./working-range.ts";

export interface Ranges {
  /** The problem, with a finite stand-in for each limit that is missing or out of all reach. */
  bounded: Problem;
  /** Holds the price. */
  prices: Range;
  /** Holds the gradients at any total within the limits, so that the total can be changed. */
  gradients: Range;
  /** The widest limits that each agent ever has, narrowed for a curved cost. */
  working: WorkingRange;
  /** Bounds on each agent's f″ there. */
  leastCurvature: Float64Array;
  mostCurvature: Float64Array;
  /** The mean distance between an agent's limits, as far as it could use it. */
  span: number;
  /** The greatest distance between an agent's limits, and the sum of all agents' furthest shares from zero. */
  widest: number;
  extent: number;
  /** How many agents could end at a limit. */
  limited: number;
}

/** A limit this many times further than any share could go is replaced. */
const OUT_OF_REACH = 256;

/** An agent without a max and one without a min must not be able to trade at a gain for ever. */
function checkBounded(problem: Problem, { scenario, locate }: LoadedScenario, prices: Range): void {
  const takes = (i: number, price: number): boolean => responseOf(problem, i, price) === Infinity;
  const indices = [...problem.costs.keys()];
  const gradientAt = (i: number, x: number): number =>
    shapeOf(problem.costs[i]).gradient(problem.costs[i], x);
  const far = 1e30;
  const takers = indices.filter((i) => takes(i, prices[1]));
  if (takers.length === 0) return;
  const taker = takers.reduce((best, i) => (gradientAt(i, far) < gradientAt(best, far) ? i : best));
  const giver = indices.find(
    (i) => i !== taker && problem.lower[i] === -Infinity && gradientAt(i, -far) > gradientAt(taker, far),
  );
  if (giver === undefined) return;
  const [from, to] = [scenario.agents[giver].id, scenario.agents[taker].id];
  throw new InputError(
    `${locate(["agents", giver])}: the cost falls without end as the share moves from "${from}" to "${to}". ` +
      (problem.costs[giver].type === "walled"
        ? "Raise the penalty's c, and see that both have limits."
        : `Give "${from}" a min, or "${to}" a max.`),
  );
}

/** The furthest that any share can lie from its start at the optimum. */
function longestMove(problem: Problem, start: Float64Array, prices: Range): number {
  const below = prices[0] - Math.abs(prices[0]) * 1e-12 - Number.MIN_VALUE;
  const rises = start.map((x, i) => Math.max(0, responseOf(problem, i, prices[1]) - x));
  const falls = start.map((x, i) => Math.max(0, x - responseOf(problem, i, below)));
  const move = Math.min(sum(rises), sum(falls), Math.max(largest(rises), largest(falls)));
  // Agents with a flat cost and no limits only take up what the others give.
  return Number.isFinite(move)
    ? move
    : sum(rises.filter(Number.isFinite)) + sum(falls.filter(Number.isFinite));
}

/** How far the scenario's events could take a share, beyond the start's own move. */
function eventMove(
  problem: Problem,
  start: Float64Array,
  prices: Range,
  loaded: LoadedScenario,
  operations: Operations,
): number {
  const moves = (loaded.scenario.events ?? []).map(({ total }) =>
    Math.abs(Number(total ?? problem.total) - problem.total),
  );
  for (const { index, cost, min, max } of operations.agentEvents) {
    const wishes = prices.map(
      (price) => cost && shapeOf(cost).response(cost, price, problem.lower[index], problem.upper[index]),
    );
    moves.push(...[min, max, ...wishes].map((share) => Math.abs(Number(share) - start[index])));
  }
  return largest(moves.filter(Number.isFinite), 0);
}

/** The least min and the greatest max that each agent ever has. */
export function widestLimitsOf(bounded: Problem, operations: Operations): [Float64Array, Float64Array] {
  const [lower, upper] = [bounded.lower.slice(), bounded.upper.slice()];
  for (const { index, min, max } of operations.agentEvents) {
    lower[index] = Math.min(lower[index], Number(min ?? Infinity));
    upper[index] = Math.max(upper[index], Number(max ?? -Infinity));
  }
  return [lower, upper];
}

export function rangesOf(
  problem: Problem,
  start: Float64Array,
  loaded: LoadedScenario,
  operations: Operations,
): Ranges {
  const count = start.length;
  const prices = gradientHull(problem, start, start);
  checkBounded(problem, loaded, prices);
  const move = longestMove(problem, start, prices) + eventMove(problem, start, prices, loaded, operations);
  const size = move + largest(start.map(Math.abs));
  const standIn = 4 * size || 1;
  const keptWithin = OUT_OF_REACH * size || Number.MAX_VALUE;
  const poleOf = (cost: Cost): number => shapeOf(cost).domain?.(cost)[0] ?? -Infinity;
  const bounded: Problem = {
    ...problem,
    lower: problem.lower.map((limit, i) =>
      start[i] - limit <= keptWithin ? limit : Math.max(start[i] - standIn, poleOf(problem.costs[i])),
    ),
    upper: problem.upper.map((limit, i) => (limit - start[i] <= keptWithin ? limit : start[i] + standIn)),
  };
  // The ranges hold for the widest limits, and for every cost, that an agent ever has.
  const [lower, upper] = widestLimitsOf(bounded, operations);
  const changes = plansChanges(loaded.scenario, operations);
  const ranges: Ranges = {
    bounded,
    prices,
    gradients: [Infinity, -Infinity],
    leastCurvature: new Float64Array(count).fill(Infinity),
    mostCurvature: new Float64Array(count),
    span:
      upper.reduce((sum, most, i) => sum + Math.min(most - lower[i], 2 * size || Infinity), 0) / count ||
      standIn,
    widest: upper.reduce((widest, most, i) => Math.max(widest, most - lower[i]), 0),
    extent: upper.reduce((sum, most, i) => sum + Math.max(Math.abs(most), Math.abs(lower[i])), 0),
    limited: 0,
    // Last, since it narrows the limits that the others read.
    working: workingRangeOf({ ...problem, lower, upper }, start, prices, changes),
  };
  ranges.widest = Math.max(ranges.widest, ranges.span);
  const include = (i: number, cost: Cost): void => {
    const kind = shapeOf(cost);
    const [flattest, steepest] = kind.curvature(cost, lower[i], upper[i]);
    const [least, most] = [kind.gradient(cost, lower[i]), kind.gradient(cost, upper[i])];
    ranges.leastCurvature[i] = Math.min(ranges.leastCurvature[i], flattest);
    ranges.mostCurvature[i] = Math.max(ranges.mostCurvature[i], steepest);
    ranges.gradients = [Math.min(ranges.gradients[0], least), Math.max(ranges.gradients[1], most)];
    if (least >= prices[0] || most <= prices[1] || kind.hasKinks?.(cost)) ranges.limited++;
  };
  for (const [i, cost] of problem.costs.entries()) include(i, cost);
  for (const { index, cost } of operations.agentEvents) if (cost) include(index, cost);
  // After a change, the start no longer says where the price lies or which limits can bind.
  return changes ? { ...ranges, prices: ranges.gradients, limited: count } : ranges;
}
