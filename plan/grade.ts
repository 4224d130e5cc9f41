/** Judges where a fleet ended, simulated or live, against the central optimum. */
import { DEAD_BAND } from "../firmware/limits/hard.ts";
import { DEFAULT_TOLERANCE, epsilonOf } from "./accuracy.ts";
import { sumOf, toAmount } from "./amounts.ts";
import { kindOf } from "./costs/table.ts";
import { type Optimum, optimumOf } from "./optimum.ts";
import type { Plan } from "./plan.ts";
import { costAt, type Problem } from "./problem.ts";
import type { AgentResult, Result, Status, Traffic } from "./result.ts";
import { priceOf } from "./scale.ts";
import type { Amount } from "./scenario.ts";

export interface Ending {
  status: Status;
  rounds: number;
  elapsedMs?: number;
  /** The problem and total as changes have left them; without changes, the plan's. */
  problem: Problem;
  totalUnits: number;
  shareUnits: ArrayLike<number>;
  setpointUnits: ArrayLike<number>;
  symbols: ArrayLike<number>;
  multipliers: ArrayLike<number>;
  clipped: boolean;
  sumErrorUnits: number;
  traffic: Traffic;
  /** Promises that were broken on the way, as sentences. */
  breaches: string[];
}

/** A share as an exact decimal, such that all of them add up to the total as it was typed. */
export function shareAmount(plan: Plan, index: number, units: number): Amount {
  const amount = toAmount(units, plan.scale.decimals);
  return index === plan.fleet.keeper ? sumOf([amount, plan.residue]).toFixed() : amount;
}

export function distance(shares: ArrayLike<number>, optimum: Optimum): number {
  return Math.sqrt(optimum.shares.reduce((sum, best, i) => sum + (shares[i] - best) ** 2, 0));
}

/** The plan's ε allows for every limit that could bind. This one knows which did, and what was clipped. */
function epsilonAt(plan: Plan, ending: Ending, shares: Float64Array): number | null {
  const { scale, steps, fleet } = plan;
  const { costs, lower, upper } = ending.problem;
  let [limited, levels] = [0, plan.restLevels];
  for (const [i, share] of shares.entries()) {
    const held = ending.multipliers[i] !== 0 || share < lower[i] || share > upper[i];
    if (held) limited++;
    if (Math.abs(ending.symbols[i]) < fleet.top) continue;
    const past = Math.max(0, share - upper[i], lower[i] - share);
    const off = Math.abs(kindOf(costs[i]).gradient(costs[i], share) - priceOf(scale, ending.symbols[i]));
    levels = Math.max(levels, (off + past * steps.stiffness) / scale.q + plan.restLevels);
  }
  const leastCurvature = lower.map((least, i) => kindOf(costs[i]).curvature(costs[i], least, upper[i])[0]);
  const ranges = { ...plan.ranges, bounded: ending.problem, leastCurvature };
  const epsilon = epsilonOf(ranges, scale.q, steps.stiffness, limited, levels);
  // Limits are rounded to whole units, and devices with steps aim a margin above theirs.
  return epsilon === null ? null : epsilon + 2 * limited * (1 + plan.marginUnits) * scale.unit;
}

const short = (value: number): number => Number(value.toPrecision(4));

function missesOf(plan: Plan, result: Result): string[] {
  const { epsilon: wanted, protocol, channel } = plan.scenario;
  if (result.status === "diverged")
    return ["The run diverged: the step is too large for this graph. Lower it, or leave it out."];
  if (result.status === "round-limit") return [`The fleet had not settled after ${result.rounds} rounds.`];
  const remedy = result.clipped ? " Gradients were clipped: give more bits, or a larger q." : "";
  if (result.epsilon !== null && result.error > result.epsilon) {
    return [`The error (${short(result.error)}) is above its bound ε (${short(result.epsilon)}).${remedy}`];
  }
  if (wanted !== undefined) {
    return result.error > wanted
      ? [`The error (${short(result.error)}) is above the ε asked for (${wanted}).${remedy}`]
      : [];
  }
  if (protocol?.map?.q !== undefined || channel?.bits !== undefined) {
    const promised =
      plan.epsilon !== null && result.clipped && result.error > plan.epsilon && !plan.scenario.events;
    return promised
      ? [`The error (${short(result.error)}) is above the planned ε (${short(plan.epsilon ?? 0)}).${remedy}`]
      : [];
  }
  // Rounding down to a device's steps, and a changed problem, lie outside what the default was planned for.
  if (plan.marginUnits > 0 || plan.scenario.events) return [];
  const gap =
    Math.abs(result.cost - result.optimalCost) / Math.max(Math.abs(result.optimalCost), plan.costScale);
  return gap > DEFAULT_TOLERANCE
    ? [`The cost is ${short(100 * gap)}% from the optimum; the aim is 0.01%.${remedy}`]
    : [];
}

export function grade(plan: Plan, ending: Ending, optimum: Optimum = optimumOf(ending.problem)): Result {
  const { scenario, scale } = plan;
  const { problem } = ending;
  const amount = (units: number): string => toAmount(units, scale.decimals);
  const shares = Float64Array.from(ending.shareUnits, (units) => units * scale.unit);
  const setpointUnits = Float64Array.from(ending.setpointUnits);
  const agents = scenario.agents.map(({ id, min, max }, i): AgentResult => {
    // A limit that no change has touched is shown as it was typed.
    const shown = (typed: string | undefined, now: number, planned: number): string | undefined =>
      now === planned ? typed : amount(Math.round(now / scale.unit));
    const pushed =
      Math.sign(ending.multipliers[i]) *
      Number(ending.status === "settled" && Math.abs(ending.multipliers[i]) > DEAD_BAND);
    return {
      id,
      share: shareAmount(plan, i, ending.shareUnits[i]),
      setpoint: amount(setpointUnits[i]),
      optimum: optimum.shares[i],
      min: shown(min, problem.lower[i], plan.problem.lower[i]),
      max: shown(max, problem.upper[i], plan.problem.upper[i]),
      at: pushed > 0 ? "max" : pushed < 0 ? "min" : undefined,
    };
  });
  const result: Result = {
    status: ending.status,
    rounds: ending.rounds,
    elapsedMs: ending.elapsedMs,
    total: shareAmount(plan, plan.fleet.keeper, ending.totalUnits),
    unit: scenario.unit,
    agents,
    setpointSum: amount(setpointUnits.reduce((sum, units) => sum + units, 0)),
    price:
      ending.rounds > 0
        ? Number(priceOf(scale, ending.symbols[plan.fleet.keeper]).toPrecision(15))
        : optimum.price,
    optimalPrice: optimum.price,
    cost: costAt(
      problem,
      setpointUnits.map((units) => units * scale.unit),
    ),
    optimalCost: optimum.cost,
    error: distance(shares, optimum),
    epsilon: ending.status === "settled" ? epsilonAt(plan, ending, shares) : plan.epsilon,
    q: scale.q,
    bits: plan.bits,
    clipped: ending.clipped,
    maxSumError: amount(ending.sumErrorUnits),
    traffic: ending.traffic,
    failures: [...ending.breaches],
    warnings: [...plan.warnings],
  };
  if (ending.sumErrorUnits > 0) result.failures.push(`The shares missed the total by ${result.maxSumError}.`);
  result.failures.push(...missesOf(plan, result));
  return result;
}
