/** Takes the faults out of a scenario's events, so that no plan can depend on them. */
import { InputError } from "./input-error.ts";
import type { Fault, FieldPath, LoadedScenario, ScenarioEvent } from "./scenario.ts";
import { list } from "./wording.ts";

type Field = keyof ScenarioEvent;

const POWER: Field[] = ["afterActs", "inWrite"];

/** What each fault takes besides `atMs` and `forMs`. */
const FIELDS: Record<Fault["fault"], { needs: Field[]; may: Field[] }> = {
  "power-cut": { needs: ["agent"], may: [...POWER, "everyMs"] },
  wipe: { needs: ["agent"], may: POWER },
  "bit-flip": { needs: ["agent"], may: POWER },
  blackout: { needs: [], may: ["spreadMs"] },
  "cut-off": { needs: ["agent"], may: [] },
  "cut-link": { needs: ["agent", "peer"], may: ["oneWay"] },
  partition: { needs: ["group"], may: ["oneWay"] },
  storm: { needs: ["forMs"], may: ["loss", "late", "replay", "damage"] },
  "meter-silent": { needs: [], may: [] },
  "set-stopped": { needs: ["forMs"], may: [] },
};

const CHANGE_FIELDS: Field[] = ["atMs", "total", "agent", "cost", "min", "max", "action", "direct"];

export function isFault(event: ScenarioEvent): event is Fault {
  return event.fault !== undefined;
}

function checkEvent({ scenario, locate }: LoadedScenario, event: ScenarioEvent, at: number): void {
  const refuse = (path: FieldPath, message: string): never => {
    throw new InputError(`${locate(["events", at, ...path])}: ${message}`);
  };
  const given = (Object.keys(event) as Field[]).filter((field) => event[field] !== undefined);
  if (!isFault(event)) {
    const stray = given.find((field) => !CHANGE_FIELDS.includes(field));
    if (stray) refuse([stray], `${stray} belongs to a fault. Name the fault, or leave ${stray} out.`);
    if (event.direct && event.action)
      refuse(["direct"], `only an operator can make a board ${event.action}. Leave out direct.`);
    return;
  }
  if (event.fault === "meter-silent" && !scenario.meter)
    refuse(["fault"], "this fleet has no meter. Give it one, or leave out the fault.");
  const { needs, may } = FIELDS[event.fault];
  const missing = needs.filter((field) => !given.includes(field));
  if (missing.length > 0) refuse([], `a ${event.fault} needs ${list(missing, "and")}.`);
  const taken = [...new Set<Field>([...needs, "forMs", ...may])];
  const stray = given.find((field) => !["atMs", "fault", ...taken].includes(field));
  if (stray) refuse([stray], `a ${event.fault} takes no ${stray}, only ${list(taken, "and")}.`);
  if (event.afterActs !== undefined && event.inWrite !== undefined)
    refuse(["inWrite"], "give afterActs or inWrite, not both.");
  for (const field of ["agent", "peer", "group"] as const) {
    for (const id of [event[field] ?? []].flat()) {
      if (!scenario.agents.some((agent) => agent.id === id)) refuse([field], `no agent has the id "${id}".`);
    }
  }
}

/** The scenario as if its faults had not been written. An error still names a change by its place in the file. */
export function splitFaults(given: LoadedScenario): { loaded: LoadedScenario; faults: Fault[] } {
  const { events = [] } = given.scenario;
  for (const [at, event] of events.entries()) checkEvent(given, event, at);
  const faults = events.filter(isFault);
  if (faults.length === 0) return { loaded: given, faults };
  const places = [...events.keys()].filter((at) => !isFault(events[at]));
  const loaded: LoadedScenario = {
    ...given,
    scenario: { ...given.scenario, events: places.length > 0 ? places.map((at) => events[at]) : undefined },
    locate: (path) =>
      given.locate(path[0] === "events" && path.length > 1 ? path.with(1, places[Number(path[1])]) : path),
  };
  return { loaded, faults };
}
