/** Judges where a fleet ended, simulated or live, against the central optimum. */

import { DEAD_BAND } from "../firmware/optimizer/v1/hard-limit.ts";
import { shapeOf } from "../plan/costs/table.ts";
import { sum } from "../plan/numerics/aggregates.ts";
import { priceOf } from "../plan/numerics/scale.ts";
import type { Plan } from "../plan/plan.ts";
import { deviceAmount, unweighted } from "../plan/problem/coefficients.ts";
import { costAt, type Problem } from "../plan/problem/problem.ts";
import { sumOf, toAmount } from "../scenario/amounts.ts";
import type { Amount } from "../scenario/scenario.ts";
import { type CostGap, judgeAccuracy } from "./accuracy-failures.ts";
import { type Ending, isSafe } from "./ending.ts";
import { aimedOptimumOf, type Optimum, statedOptimumOf } from "./optimum.ts";
import type { AgentResult, Result, SoftResult } from "./result.ts";
import { epsilonAt } from "./run-epsilon.ts";
import { roundingFailures } from "./sites/idle.ts";

/** A share as an exact decimal, such that all of them add up to the total as it was typed. */
export function shareAmount(plan: Plan, index: number, units: number): Amount {
  const amount = toAmount(units, plan.scale.decimals);
  return index === plan.fleet.keeper ? sumOf([amount, plan.residue]).toFixed() : amount;
}

/** A limit that no change has touched is shown as it was typed. */
export function limitsShown(plan: Plan, problem: Problem, index: number): Pick<AgentResult, "min" | "max"> {
  const { decimals, unit } = plan.scale;
  const shown = (typed: Amount | undefined, side: "lower" | "upper"): Amount | undefined => {
    const now = problem[side][index];
    const limit = now === plan.problem[side][index] ? typed : toAmount(Math.round(now / unit), decimals);
    return limit && unweighted(plan, index, limit);
  };
  const { min, max } = plan.scenario.agents[index];
  return { min: shown(min, "lower"), max: shown(max, "upper") };
}

export function distance(shares: ArrayLike<number>, optimum: Optimum): number {
  return Math.sqrt(optimum.shares.reduce((sum, best, i) => sum + (shares[i] - best) ** 2, 0));
}

export const known = (value: number | null): number | null => (Number.isNaN(value) ? null : value);

/** An optimal cost counts as zero if moving the shares by this part of themselves changes it by as much. */
const HAIR = 1e-7;

function gapOf(plan: Plan, problem: Problem, reached: Float64Array, best: Optimum): CostGap {
  const hair = problem.costs.reduce((sum, cost, i) => {
    const at = (factor: number): number => shapeOf(cost).value(cost, best.shares[i] * factor);
    return sum + Math.min(Math.abs(at(1 + HAIR) - at(1)), Math.abs(at(1 - HAIR) - at(1)));
  }, 0);
  const size = Math.abs(best.cost) > hair ? Math.abs(best.cost) : plan.costScale;
  return { cost: costAt(problem, reached), optimalCost: best.cost, size };
}

/** Judges the shares by what a fleet under a penalty or a barrier really minimizes. */
function softResultOf(
  plan: Plan,
  ending: Ending,
  shares: Float64Array,
  optimum: Optimum,
  best: Optimum,
): SoftResult | undefined {
  if (!plan.soft) return undefined;
  const aim = plan.ranges.bounded;
  const { lower, upper } = ending.problem;
  return {
    type: plan.soft.type,
    optimum: Array.from(best.shares, known),
    shift: known(distance(best.shares, optimum)),
    cost: costAt(aim, shares),
    optimalCost: known(best.cost),
    error: known(distance(shares, best)),
    epsilon: known(epsilonAt(plan, ending, shares, aim, best)),
    outside: shares.reduce((most, share, i) => Math.max(most, share - upper[i], lower[i] - share), 0),
  };
}

/** One bit holds no price, so there the keeper's own gradient stands for it. */
function agreedPrice(
  { curve, scale, fleet: { keeper } }: Plan,
  { symbols, problem }: Ending,
  shares: Float64Array,
): number {
  if (!curve?.codes) return priceOf(scale, symbols[keeper]);
  const cost = problem.costs[keeper];
  return curve.codes.priceOf?.(symbols[keeper]) ?? shapeOf(cost).gradient(cost, shares[keeper]);
}

/**
 * The proximal law's gradients pass the range on their way, by design. Only to end there does harm; and not even that
 * where the total leaves every agent at its min, or at its max, since every price that is far enough out is then right.
 */
function isClipped({ proximal, fleet, marginUnits, scale }: Plan, ending: Ending): boolean {
  const { clipped, symbols, problem, totalUnits } = ending;
  if (!clipped || !proximal) return clipped;
  const aimedUnits =
    sum(problem.lower) / scale.unit + symbols.length * Math.max(marginUnits, fleet.slackUnits);
  const [canRise, canFall] = [totalUnits < sum(problem.upper) / scale.unit, totalUnits > aimedUnits];
  return Array.from(symbols).some(
    (symbol) => (symbol >= fleet.top && canRise) || (symbol <= -fleet.top && canFall),
  );
}

export function grade(
  plan: Plan,
  ending: Ending,
  optimum: Optimum = statedOptimumOf(plan, ending.problem),
): Result {
  const { scenario, scale } = plan;
  const { problem } = ending;
  const amount = (units: number): string => toAmount(units, scale.decimals);
  const shares = Float64Array.from(ending.shareUnits, (units) => units * scale.unit);
  const setpointUnits = Float64Array.from(ending.setpointUnits);
  const agents = scenario.agents.map(({ id }, i): AgentResult => {
    const pushed =
      Math.sign(ending.multipliers[i]) *
      Number(
        ending.status === "settled" && Math.abs(ending.multipliers[i]) > (plan.fleet.deadBand ?? DEAD_BAND),
      );
    return {
      id,
      share: shareAmount(plan, i, ending.shareUnits[i]),
      setpoint: deviceAmount(plan, i, setpointUnits[i]),
      optimum: known(optimum.shares[i]),
      ...limitsShown(plan, problem, i),
      at: pushed > 0 ? "max" : pushed < 0 ? "min" : undefined,
    };
  });
  const setpoints = setpointUnits.map((units) => units * scale.unit);
  const aimed = plan.soft ? aimedOptimumOf(plan) : optimum;
  const soft = softResultOf(plan, ending, shares, optimum, aimed);
  const result: Result = {
    status: ending.status,
    rounds: ending.rounds,
    elapsedMs: ending.elapsedMs,
    total: shareAmount(plan, plan.fleet.keeper, ending.totalUnits),
    unit: scenario.unit,
    agents,
    setpointSum: amount(setpointUnits.reduce((sum, units) => sum + units, 0)),
    price:
      ending.rounds > 0 || Number.isNaN(optimum.price)
        ? Number(agreedPrice(plan, ending, shares).toPrecision(15))
        : optimum.price,
    optimalPrice: known(optimum.price),
    cost: costAt(problem, setpoints),
    optimalCost: known(optimum.cost),
    error: known(distance(shares, optimum)),
    epsilon: known(
      soft
        ? soft.epsilon && soft.epsilon + (soft.shift ?? Number.NaN)
        : epsilonAt(plan, ending, shares, problem, optimum),
    ),
    soft,
    q: plan.curve?.q ?? scale.q,
    bits: plan.bits,
    clipped: isClipped(plan, ending),
    maxSumError: amount(ending.sumErrorUnits),
    traffic: ending.traffic,
    safe: isSafe(ending),
    failures: [...ending.breaches],
    warnings: [...plan.warnings],
  };
  if (ending.sumErrorUnits > 0) result.failures.push(`The shares missed the total by ${result.maxSumError}.`);
  // What a device loses by rounding down to its steps is no miss of the optimizer's.
  const unrounded = setpoints.map((setpoint, i) =>
    (scenario.agents[i].step ?? scenario.agents[i].minOn) === undefined
      ? setpoint
      : Math.max(problem.lower[i], Math.min(problem.upper[i], shares[i])),
  );
  const gap = soft
    ? gapOf(plan, plan.ranges.bounded, shares, aimed)
    : gapOf(plan, problem, unrounded, optimum);
  const { failures, warnings } = judgeAccuracy(plan, result, gap);
  result.failures.push(...failures, ...roundingFailures(plan, ending));
  result.warnings.push(...warnings);
  return result;
}
