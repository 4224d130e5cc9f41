/** Finds and loads the files that custom costs name, and tells each such cost where its agent's share can lie. */
import { dirname, resolve } from "node:path";
import { InputError } from "../../scenario/input-error.ts";
import type { Cost, FieldPath, LoadedScenario, ScenarioAgent } from "../../scenario/scenario.ts";
import { loadGradient } from "./custom-code.ts";

export function withCustomCosts(loaded: LoadedScenario): LoadedScenario {
  const { scenario, locate } = loaded;
  if (![...scenario.agents, ...(scenario.events ?? [])].some(({ cost }) => cost?.type === "custom"))
    return loaded;
  const seen = new Set<string>();

  function ready(cost: Cost, agent: ScenarioAgent, path: FieldPath): Cost {
    if (cost.type !== "custom") return cost;
    if (agent.min === undefined || agent.max === undefined)
      throw new InputError(
        `${locate(path)}: a custom cost is known only by trying it, so "${agent.id}" needs a min and a max.`,
      );
    const file = resolve(dirname(locate([])), cost.file);
    if (!seen.has(file)) loadGradient(file, locate([...path, "file"]));
    seen.add(file);
    const limits = [agent, ...(scenario.events ?? []).filter((event) => event.agent === agent.id)]
      .flatMap(({ min, max }) => [min, max])
      .flatMap((limit) => (limit === undefined ? [] : Number(limit)));
    return { ...cost, file, range: [Math.min(...limits), Math.max(...limits)] };
  }

  const agents = scenario.agents.map((agent, i) => ({
    ...agent,
    cost: ready(agent.cost, agent, ["agents", i, "cost"]),
  }));
  const events = scenario.events?.map((event, at) => {
    const agent = agents.find(({ id }) => id === event.agent);
    return event.cost && agent ? { ...event, cost: ready(event.cost, agent, ["events", at, "cost"]) } : event;
  });
  return { ...loaded, scenario: { ...scenario, agents, ...(events && { events }) } };
}
