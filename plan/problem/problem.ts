/** A scenario's agents as numbers, checked to have a solution. */
import Big from "big.js";
import { sumOf } from "../../scenario/amounts.ts";
import { InputError } from "../../scenario/input-error.ts";
import type { Amount, Cost, LoadedScenario, ScenarioAgent } from "../../scenario/scenario.ts";
import { kindOf, shapeOf } from "../costs/table.ts";

export interface Problem {
  total: number;
  costs: Cost[];
  /** The limits; infinite where there is none. */
  lower: Float64Array;
  upper: Float64Array;
}

function checkAgent({ locate }: LoadedScenario, agent: ScenarioAgent, index: number): void {
  const { min, max, start, cost } = agent;
  const refuse = (field: string, message: string): never => {
    throw new InputError(`${locate(["agents", index, field])}: ${message}`);
  };
  // Rounding to a double keeps order, so only equal doubles need the exact comparison.
  const above = (a?: Amount, b?: Amount): boolean =>
    a !== undefined && b !== undefined && Number(a) >= Number(b) && new Big(a).gt(b);
  if (above(min, max)) refuse("min", `min (${min}) is above max (${max}).`);
  if (above(min, start)) refuse("start", `start (${start}) is below min (${min}).`);
  if (above(start, max)) refuse("start", `start (${start}) is above max (${max}).`);
  const flaw = kindOf(cost).flaw(cost, Number(min ?? -Infinity), Number(max ?? Infinity));
  if (flaw) refuse("cost", `the cost of "${agent.id}" is not convex: ${flaw}.`);
}

/** The exact sum, or undefined if any is missing. */
function sumOfAll(amounts: (Amount | undefined)[]): Big | undefined {
  return amounts.includes(undefined) ? undefined : sumOf(amounts as Amount[]);
}

function checkTotal({ scenario: { agents, total, withoutCosts }, locate }: LoadedScenario): void {
  const refuse = (message: string): never => {
    throw new InputError(`${locate(["total"])}: the total (${total}) ${message}`);
  };
  const mins = sumOfAll(agents.map((agent) => agent.min));
  const maxes = sumOfAll(agents.map((agent) => agent.max));
  const orMinOn = withoutCosts ? " For a device that can be off, give minOn in place of min." : "";
  if (mins?.gt(total))
    refuse(`is below the sum of the minimums (${mins.toFixed()}). Raise it, or lower a min.${orMinOn}`);
  if (maxes?.lt(total))
    refuse(`is above the sum of the maximums (${maxes.toFixed()}). Lower it, or raise a max.`);
  if (agents.every((agent) => agent.start === undefined)) return;

  const least = sumOfAll(agents.map((agent) => agent.start ?? agent.min));
  const most = sumOfAll(agents.map((agent) => agent.start ?? agent.max));
  const missed = least?.gt(total) ? least : most?.lt(total) ? most : undefined;
  if (!missed) return;
  const what = agents.every((agent) => agent.start !== undefined)
    ? "the starts add up to"
    : `the starts and the other agents' limits allow ${missed === least ? "no less" : "no more"} than`;
  refuse(`cannot be met: ${what} ${missed.toFixed()}. Correct the starts, or leave them out.`);
}

export function problemOf(loaded: LoadedScenario): Problem {
  const { agents, total } = loaded.scenario;
  for (const [index, agent] of agents.entries()) checkAgent(loaded, agent, index);
  checkTotal(loaded);
  return {
    total: Number(total),
    costs: agents.map((agent) => agent.cost),
    lower: Float64Array.from(agents, (agent) => Number(agent.min ?? -Infinity)),
    upper: Float64Array.from(agents, (agent) => Number(agent.max ?? Infinity)),
  };
}

export function costAt(problem: Problem, shares: ArrayLike<number>): number {
  return problem.costs.reduce((sum, cost, i) => sum + shapeOf(cost).value(cost, shares[i]), 0);
}

export function responseOf(problem: Problem, index: number, price: number): number {
  const cost = problem.costs[index];
  return shapeOf(cost).response(cost, price, problem.lower[index], problem.upper[index]);
}

/** The least and the greatest gradient over all agents, each between two shares. */
export function gradientHull(
  problem: Problem,
  lower: ArrayLike<number>,
  upper: ArrayLike<number>,
): [least: number, most: number] {
  let [least, most] = [Infinity, -Infinity];
  for (const [i, cost] of problem.costs.entries()) {
    least = Math.min(least, shapeOf(cost).gradient(cost, lower[i]));
    most = Math.max(most, shapeOf(cost).gradient(cost, upper[i]));
  }
  return [least, most];
}
