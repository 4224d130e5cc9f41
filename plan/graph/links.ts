/** The links that a scenario lists, checked and by the agents' places. */
import { InputError } from "../../scenario/input-error.ts";
import type { FieldPath, LoadedScenario, ScenarioLink } from "../../scenario/scenario.ts";

export type Link = [from: number, to: number, weight: number];

/** Each link has two ends. Agent i's ends are firstEnd[i] to firstEnd[i + 1] − 1. */
export interface Adjacency {
  firstEnd: ArrayLike<number>;
  /** For each end: the agent at the other end, and that agent's end. */
  neighbor: ArrayLike<number>;
  opposite: ArrayLike<number>;
}

/** Returns a reader, since a schedule has many lists over the same agents. */
export function linkReader({
  scenario,
  locate,
}: LoadedScenario): (links: ScenarioLink[], path: FieldPath) => Link[] {
  const indexOf = new Map(scenario.agents.map((agent, index) => [agent.id, index]));
  const directed = scenario.network?.directed;
  return (links, path) => {
    const seen = new Set<number>();
    return links.map(([from, to, weight = 1], at) => {
      const refuse = (message: string): never => {
        throw new InputError(`${locate([...path, at])}: ${message}`);
      };
      const [i, j] = [from, to].map((id) => indexOf.get(id) ?? refuse(`no agent has the id "${id}".`));
      if (i === j) refuse(`"${from}" is linked to itself.`);
      const key = directed || i < j ? i * indexOf.size + j : j * indexOf.size + i;
      if (seen.has(key))
        refuse(`"${from}" and "${to}" are linked twice.${directed ? "" : " A link works both ways."}`);
      seen.add(key);
      return [i, j, weight];
    });
  };
}
