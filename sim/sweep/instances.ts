/** Fleets like a given one: with other costs, or of another size. */
import Big from "big.js";
import { decimalsOf } from "../../plan/amounts.ts";
import { kindOf } from "../../plan/costs/table.ts";
import { problemOf } from "../../plan/problem.ts";
import { Random } from "../../plan/random.ts";
import type { Cost, LoadedScenario, Scenario } from "../../plan/scenario.ts";
import { spreadTotal } from "../../plan/start.ts";

/** A cost of the same type whose gradient is `shift` higher. A user's own cost stays. */
function shifted(cost: Cost, shift: number): Cost {
  switch (cost.type) {
    case "quadratic":
      return { ...cost, b: cost.b + shift };
    case "cpu":
      return { ...cost, workload: cost.workload - shift };
    default:
      return cost;
  }
}

/**
 * Seed 0 is the scenario itself. Any other shifts each agent's gradient by a uniform draw, at most as far as
 * the gradients at the start lie from their mean on average, and reseeds the channel and the faults.
 */
export function instanceOf(loaded: LoadedScenario, seed: number): LoadedScenario {
  if (seed === 0) return loaded;
  const { scenario } = loaded;
  const problem = problemOf(loaded);
  const start = spreadTotal(problem, scenario.agents);
  const meanOf = (values: Float64Array): number => values.reduce((sum, x) => sum + x, 0) / values.length;
  const gradients = start.map((x, i) => kindOf(problem.costs[i]).gradient(problem.costs[i], x));
  const mean = meanOf(gradients);
  const deviation = meanOf(gradients.map((gradient) => Math.abs(gradient - mean)));
  // Agents that start out equal differ only by the noise of their sum.
  const reach = deviation > Math.abs(mean) * 1e-9 ? deviation : Math.abs(mean) / 10 || 1;
  const random = new Random(seed);
  const agents = scenario.agents.map((agent) => ({
    ...agent,
    cost: shifted(agent.cost, random.between(-reach, reach)),
  }));
  return { ...loaded, scenario: { ...scenario, agents, seed: (scenario.seed ?? 0) + seed } };
}

/** The agents in turn, over and over, with the same total per agent. Starts and events name agents, so they go. */
export function resized(scenario: Scenario, count: number): Scenario {
  const given = scenario.agents;
  if (count === given.length) return scenario;
  const { events: _events, keeper: _keeper, ...rest } = scenario;
  const agents = Array.from({ length: count }, (_, i) => {
    const { start: _start, ...agent } = given[i % given.length];
    return { ...agent, id: `${i + 1}` };
  });
  const total = new Big(scenario.total).times(count).div(given.length);
  return { ...rest, agents, total: total.round(Math.max(2, decimalsOf(scenario.total))).toFixed() };
}
