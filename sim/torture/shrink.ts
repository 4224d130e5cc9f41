/** Takes from a failing scenario whatever the failure does not need. */
import type { Scenario, ScenarioEvent } from "../../scenario/scenario.ts";

const MOST_TRIES = 600;

const DETAILS = ["afterActs", "inWrite", "oneWay", "spreadMs", "loss", "late", "replay", "damage", "direct"];

/** What two failures have in common if they differ only in time, amounts and ids. */
export function kindOf(failure: string): string {
  return failure
    .replace(/^At \d+ ms: /, "")
    .replace(/[a-z]?-?\d[\d.e+-]*/g, "#")
    .split("\n")[0];
}

function without<T extends object>(object: T, field: string): T {
  return Object.fromEntries(Object.entries(object).filter(([name]) => name !== field)) as T;
}

function withoutAgent(scenario: Scenario, id: string): Scenario {
  const { agents, events, network } = scenario;
  const links = network?.links?.filter((link) => !link.includes(id));
  return {
    ...scenario,
    agents: agents.filter((agent) => agent.id !== id),
    network: links ? { links } : network,
    events: events
      ?.filter(({ agent, peer }) => agent !== id && peer !== id)
      .map((event) =>
        event.group ? { ...event, group: event.group.filter((other) => other !== id) } : event,
      )
      .filter(({ group }) => group?.length !== 0),
  };
}

function* simplerEvents(event: ScenarioEvent): Generator<ScenarioEvent> {
  for (const field of DETAILS) if (field in event) yield without(event, field);
  if (event.fault && event.forMs === undefined) yield { ...event, forMs: 60_000 };
  for (const field of ["atMs", "forMs"] as const) {
    const ms = event[field] ?? 0;
    if (ms % 100) yield { ...event, [field]: 100 * Math.ceil(ms / 100) };
  }
}

/** The boldest steps come first. */
function* simpler(scenario: Scenario): Generator<Scenario> {
  const { agents, events = [] } = scenario;
  for (const at of events.keys()) yield { ...scenario, events: events.toSpliced(at, 1) };
  for (const { id } of agents.length > 1 ? agents : []) yield withoutAgent(scenario, id);
  for (const field of Object.keys(scenario))
    if (!["version", "total", "agents", "events", "withoutCosts"].includes(field))
      yield without(scenario, field);
  for (const [at, event] of events.entries())
    for (const other of simplerEvents(event)) yield { ...scenario, events: events.with(at, other) };
}

/** A simpler scenario that fails in the same way. `failuresOf` runs one. */
export function shrink(given: Scenario, failuresOf: (scenario: Scenario) => string[]): Scenario {
  let scenario: Scenario = JSON.parse(JSON.stringify(given));
  const kind = kindOf(failuresOf(scenario)[0] ?? "");
  // After a step that holds, the search goes on from the same place; it ends after a whole pass with none.
  for (let [tries, at, misses] = [0, 0, 0]; tries < MOST_TRIES; tries++) {
    const candidates = [...simpler(scenario)];
    if (misses >= candidates.length) break;
    at %= candidates.length;
    const [failure] = failuresOf(candidates[at]);
    if (failure !== undefined && kindOf(failure) === kind) [scenario, misses] = [candidates[at], 0];
    else [at, misses] = [at + 1, misses + 1];
  }
  return scenario;
}
