/** Fleets like a given one: with other costs, or of another size. */
import Big from "big.js";
import { clamp } from "../../firmware/optimizer/integer.ts";
import { withCustomCosts } from "../../plan/costs/custom-files.ts";
import { kindOf } from "../../plan/costs/table.ts";
import { sum } from "../../plan/numerics/aggregates.ts";
import { Random } from "../../plan/numerics/random.ts";
import { withCoefficients } from "../../plan/problem/coefficients.ts";
import { withDevices } from "../../plan/problem/devices.ts";
import { insideOf } from "../../plan/problem/interior-start.ts";
import { problemOf } from "../../plan/problem/problem.ts";
import { spreadTotal } from "../../plan/problem/start.ts";
import { decimalsOf } from "../../scenario/amounts.ts";
import type { Amount, Cost, LoadedScenario, Scenario } from "../../scenario/scenario.ts";

/** A cost of the same type whose gradient at `share` is about `shift` higher. A user's own cost stays. */
function shifted(cost: Cost, shift: number, share: number): Cost {
  switch (cost.type) {
    case "quadratic":
      return { ...cost, b: cost.b + shift };
    case "cpu":
      return { ...cost, workload: cost.workload - shift };
    case "quartic":
      return { ...cost, center: share - Math.cbrt((share - cost.center) ** 3 + shift / (4 * cost.weight)) };
    case "polynomial": {
      const [constant = 0, linear = 0, ...higher] = cost.coefficients;
      return { ...cost, coefficients: [constant, linear + shift, ...higher] };
    }
    case "piecewise":
      return { ...cost, points: cost.points.map(([x, value]) => [x, value + shift * x]) };
    case "log":
      return {
        ...cost,
        weight: clamp(cost.weight - shift * (share + cost.offset), cost.weight / 2, cost.weight * 2),
      };
    case "custom":
    case "walled":
      return cost;
  }
}

/**
 * Seed 0 is the scenario itself. Any other shifts each agent's gradient by a uniform draw, at most as far as
 * the gradients at the start lie from their mean on average, and reseeds the channel and the faults.
 */
export function instanceOf(loaded: LoadedScenario, seed: number): LoadedScenario {
  if (seed === 0) return loaded;
  const scenario = { ...loaded.scenario, seed: (loaded.scenario.seed ?? 0) + seed };
  // Costs that only stand in for weights have nothing to shift.
  if (scenario.withoutCosts) return { ...loaded, scenario };
  const inShares = withCustomCosts(withDevices(withCoefficients(loaded)));
  const problem = problemOf(inShares);
  const start = spreadTotal(insideOf(problem, inShares), inShares.scenario.agents);
  const meanOf = (values: Float64Array): number => sum(values) / values.length;
  const gradients = start.map((x, i) => kindOf(problem.costs[i]).gradient(problem.costs[i], x));
  const mean = meanOf(gradients);
  const deviation = meanOf(gradients.map((gradient) => Math.abs(gradient - mean)));
  // Agents that start out equal differ only by the noise of their sum.
  const reach = deviation > Math.abs(mean) * 1e-9 ? deviation : Math.abs(mean) / 10 || 1;
  const random = new Random(seed);
  const agents = scenario.agents.map((agent, i) => {
    // A scenario's cost is in terms of the share over the coefficient.
    const stretch = Number(agent.coefficient ?? 1);
    return {
      ...agent,
      cost: shifted(agent.cost, random.between(-reach, reach) * stretch, start[i] / stretch),
    };
  });
  return { ...loaded, scenario: { ...scenario, agents } };
}

/** The agents in turn, over and over. Their starts would no longer add up, so those go. */
export function repeated<Agent extends { id: string; start?: unknown }>(
  given: Agent[],
  count: number,
): Agent[] {
  return Array.from({ length: count }, (_, i) => ({
    ...given[i % given.length],
    id: `${i + 1}`,
    start: undefined,
  }));
}

/** The same total for each agent. */
export function totalFor(total: Amount, givenCount: number, count: number): Amount {
  return new Big(total)
    .times(count)
    .div(givenCount)
    .round(Math.max(2, decimalsOf(total)))
    .toFixed();
}

/** Events name agents, so they go. */
export function resized(scenario: Scenario, count: number): Scenario {
  const { events: _events, keeper: _keeper, agents, total, ...rest } = scenario;
  if (count === agents.length) return scenario;
  return { ...rest, agents: repeated(agents, count), total: totalFor(total, agents.length, count) };
}
