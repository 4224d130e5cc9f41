/** A scenario without costs is given some, so that all that follows the reader can count on them. */

import { InputError } from "../input-error.ts";
import { type Cost, DEFAULTS, type Locate, type Scenario, type ScenarioAgent } from "../scenario.ts";
import { isRecord } from "../source.ts";
import { show } from "../wording.ts";
import { needsVersion2 } from "./version-2.ts";

type WrittenAgent = Omit<ScenarioAgent, "cost"> & { cost?: Cost };
type WrittenScenario = Omit<Scenario, "agents"> & { agents: WrittenAgent[] };

/** x²/(2·weight). Its gradient is x/weight, so where gradients are equal, shares go by weight. */
export function standInCost(weight: number = DEFAULTS.weight): Cost {
  return { type: "quadratic", a: 1 / (2 * weight), b: 0, c: 0 };
}

export function withCosts(written: WrittenScenario, locate: Locate): Scenario {
  const { agents, events = [] } = written;
  const having = agents.findIndex(({ cost }) => cost);
  const lacking = agents.findIndex(({ cost }) => !cost);
  if (having >= 0 && lacking >= 0) {
    throw new InputError(
      `${locate(["agents", lacking, "cost"])}: cost is missing for ${show(agents[lacking].id)}, and ${show(agents[having].id)} has one. Give a cost to every agent or, in version 2, to none.`,
    );
  }
  if (having >= 0) {
    const weighted = agents.findIndex(({ weight }) => weight !== undefined);
    if (weighted < 0) return written as Scenario;
    throw new InputError(
      `${locate(["agents", weighted, "weight"])}: weight (${agents[weighted].weight}) does not go with costs, which decide the shares themselves. Leave out the weights, or the costs.`,
    );
  }
  if (written.version !== 2) {
    throw needsVersion2(locate(["agents", 0, "cost"]), "cost is missing. Sharing without costs");
  }
  const costly = events.findIndex(({ cost }) => cost);
  if (costly >= 0) {
    throw new InputError(
      `${locate(["events", costly, "cost"])}: this event gives a cost, and the agents have none. Give a cost to every agent, or leave this one out.`,
    );
  }
  const filled = agents.map((agent) => ({
    ...agent,
    min: agent.min ?? "0",
    cost: standInCost(agent.weight),
  }));
  return { ...written, agents: filled, withoutCosts: true };
}

/** A scenario without its stand-in costs, as a file would have it. Anything else comes back as it is. */
export function asWritten(value: unknown): unknown {
  if (!isRecord(value) || value.withoutCosts !== true || !Array.isArray(value.agents)) return value;
  const { withoutCosts: _mark, ...fields } = value;
  const bare = ({ cost: _standIn, ...agent }: Record<string, unknown>): unknown => agent;
  return { ...fields, agents: value.agents.map((agent) => (isRecord(agent) ? bare(agent) : agent)) };
}
