/** What a scenario says about changes to the running fleet: its keeper, its membership and its events. */
import { GONE } from "../firmware/v1/ledger/fleet-config.ts";
import { InputError } from "../scenario/input-error.ts";
import type {
  Change,
  Cost,
  FieldPath,
  LoadedScenario,
  Scenario,
  ScenarioEvent,
} from "../scenario/scenario.ts";
import { list } from "../scenario/wording.ts";
import { kindOf } from "./costs/table.ts";
import { distancesFrom, type Graph, neighborsOf } from "./graph/graph.ts";
import { hasWholeSteps, usableMin } from "./problem/devices.ts";

export type Membership = NonNullable<Scenario["membership"]>;

export interface Operations {
  keeper: number;
  membership: Membership;
  /** The entries of the first terms: the standby agents. */
  entries: number[];
  /** The events that name an agent, with its index. */
  agentEvents: (ScenarioEvent & { index: number })[];
}

/** A board that is gone, or unsure whether it is, must be within its limits and within what is reserved for it. */
export const FALLBACK_MIN =
  "where boards come and go, each falls back to its planned min, so no change may take a min below that. " +
  "Plan the lower min, and raise it with an event.";

/** Why a change makes no sense whatever the fleet's state, or undefined. */
export function flawOfChange({ total, agent, cost, min, max, action }: Change): string | undefined {
  const forAgent = [cost, min, max, action].some((value) => value !== undefined);
  if (total !== undefined)
    return forAgent || agent !== undefined ? "change the total or one agent, not both at once." : undefined;
  if (agent === undefined) return "give a total, or an agent.";
  if (!forAgent) return `say what changes for "${agent}": its cost, min or max, or that it joins or leaves.`;
  if (action && action !== "join" && [cost, min, max].some((value) => value !== undefined)) {
    return "an agent that goes takes no new cost or limits.";
  }
  return undefined;
}

/** A board's program holds the code for one kind of gradient. */
export function flawOfCost(planned: Cost, cost: Cost, lower: number, upper: number): string | undefined {
  if (kindOf(cost).part !== kindOf(planned).part) {
    return `a board built for a ${planned.type} cost cannot take a ${cost.type} one.`;
  }
  const flaw = kindOf(cost).flaw(cost, lower, upper);
  return flaw && `the cost is not convex: ${flaw}.`;
}

function membershipOf({ membership, agents, events = [] }: Scenario): Membership {
  if (membership) return membership;
  if (events.some((event) => event.action === "release")) return "releasable";
  return events.some((event) => event.action) || agents.some((agent) => agent.standby) ? "open" : "fixed";
}

/** Refuses a scripted fault that the graph has no place for. */
export function checkFaults({ scenario, locate }: LoadedScenario, graph: Graph): void {
  const indexOf = (id?: string): number => scenario.agents.findIndex((agent) => agent.id === id);
  for (const [at, { fault, agent, peer }] of (scenario.events ?? []).entries()) {
    if (fault && graph.schedule?.directed) {
      throw new InputError(
        `${locate(["events", at])}: a one-way link has no way back on which to mend a fault. Leave out the fault, or "directed".`,
      );
    }
    if (fault !== "cut-link") continue;
    const near = neighborsOf(graph, indexOf(agent)).map((i) => scenario.agents[i].id);
    if (near.includes(peer as string)) continue;
    throw new InputError(
      `${locate(["events", at, "peer"])}: "${agent}" has no link to "${peer}". Its neighbors are ${list(near, "and")}.`,
    );
  }
}

export function operationsOf({ scenario, locate }: LoadedScenario, graph: Graph): Operations {
  const { agents, events = [] } = scenario;
  const refuse = (path: FieldPath, message: string): never => {
    throw new InputError(`${locate(path)}: ${message}`);
  };
  const indexOf = (id: string, path: FieldPath): number => {
    const index = agents.findIndex((agent) => agent.id === id);
    return index >= 0 ? index : refuse(path, `no agent has the id "${id}".`);
  };
  const keeper =
    scenario.keeper === undefined
      ? Math.max(
          0,
          agents.findIndex((agent) => !agent.standby),
        )
      : indexOf(scenario.keeper, ["keeper"]);
  const agentEvents = events.flatMap((event, at) => {
    const flaw = flawOfChange(event);
    if (flaw) refuse(["events", at], flaw);
    if (event.agent === undefined) return [];
    const index = indexOf(event.agent, ["events", at, "agent"]);
    const { cost, min = -Infinity, max = Infinity } = agents[index];
    const costFlaw = event.cost && flawOfCost(cost, event.cost, Number(min), Number(max));
    return costFlaw ? refuse(["events", at, "cost"], costFlaw) : { ...event, index };
  });

  const membership = membershipOf(scenario);
  const standby = [...agents.keys()].filter((i) => agents[i].standby);
  if (membership === "fixed" && standby.length > 0)
    refuse(["membership"], 'standby agents need "open" or "releasable".');
  if (membership !== "fixed") {
    const unlimited = agents.findIndex((agent) => agent.min === undefined);
    if (unlimited >= 0)
      refuse(["agents", unlimited], "where boards come and go, each needs a min to fall back to.");
    const lowered = events.findIndex(({ agent, min }) => {
      const planned = agents.find(({ id }) => id === agent);
      return planned && min !== undefined && Number(usableMin(planned, min)) < Number(planned.min);
    });
    if (lowered >= 0) refuse(["events", lowered, "min"], FALLBACK_MIN);
    if (agents[keeper].standby) refuse(["agents", keeper, "standby"], "the keeper cannot be on standby.");
    const distances = distancesFrom(graph, keeper, (i) => !agents[i].standby);
    const stranded = agents.findIndex((agent, i) => !agent.standby && distances[i] < 0);
    if (stranded >= 0) {
      refuse(
        ["network"],
        `without the standby agents, no links lead from "${agents[keeper].id}" to "${agents[stranded].id}".`,
      );
    }
  }
  return { keeper, membership, entries: standby.flatMap((i) => [i, 0, 0, GONE]), agentEvents };
}

/** Whether the scenario foresees that the total, a limit or a cost will change. In version 2, so do devices and meters. */
export function plansChanges(scenario: Scenario, { membership }: Operations): boolean {
  const { version, meter, agents, events = [] } = scenario;
  const listens = meter !== undefined || agents.some((agent) => agent.demand);
  return (
    membership !== "fixed" || events.length > 0 || (version === 2 && (listens || hasWholeSteps(scenario)))
  );
}
