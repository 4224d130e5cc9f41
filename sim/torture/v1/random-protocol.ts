/** Puts a random scenario under one of the paper's other costs, laws, limits or graphs that is promised to settle. */
import type { Random } from "../../../plan/numerics/random.ts";
import type { Cost, Scenario, ScenarioAgent, ScenarioLink } from "../../../scenario/scenario.ts";

function curvedCost(random: Random, { min }: ScenarioAgent): Cost {
  const slope = random.between(-30, 0);
  return random.pick<Cost>([
    { type: "polynomial", coefficients: [0, slope, 0.5, 0, random.between(0, 0.001)] },
    { type: "log", weight: random.between(100, 900), offset: 15 - Number(min) },
    {
      type: "piecewise",
      points: [
        [0, 0],
        [10, 10 * slope],
        [20, 20 * slope + random.between(0, 200)],
      ],
    },
  ]);
}

/** A line, with its links dealt out to two rounds. */
function scheduleOf(random: Random, agents: ScenarioAgent[]): ScenarioLink[][] {
  const rounds: ScenarioLink[][] = [[], []];
  for (let i = 1; i < agents.length; i++) random.pick(rounds).push([agents[i - 1].id, agents[i].id]);
  return rounds;
}

/** Not all of these can be changed as they run, so the scenario loses its events. */
export function inRandomMode(random: Random, given: Scenario): Scenario {
  const agents = given.agents.map((agent) => ({ ...agent, standby: undefined }));
  const scenario: Scenario = { ...given, agents, events: undefined };
  const map = { type: "uniform", q: 0.125 } as const;
  return random.pick<() => Scenario>([
    () => ({ ...scenario, agents: agents.map((agent) => ({ ...agent, cost: curvedCost(random, agent) })) }),
    () => ({ ...scenario, protocol: { law: "node", map } }),
    () => ({
      ...scenario,
      protocol: { law: "node", map: { type: "log" } },
      resolution: "0.01",
    }),
    () => ({ ...scenario, protocol: { map, limits: { type: "penalty", shape: "power", c: 1 } } }),
    () => ({ ...scenario, protocol: { map }, network: { schedule: scheduleOf(random, agents) } }),
  ])();
}
