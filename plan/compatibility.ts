/** Which laws, maps, limits, graphs and faults go together, and what to know of those that do. */

import { InputError } from "../scenario/input-error.ts";
import type { FieldPath, LoadedScenario, Scenario } from "../scenario/scenario.ts";
import type { Operations } from "./events.ts";
import type { Graph } from "./graph/graph.ts";
import { softLimitsOf, wallOf } from "./limits/table.ts";
import type { Curve } from "./maps/curve.ts";

export function checkModes({ scenario, locate }: LoadedScenario, { schedule }: Graph): void {
  const { protocol = {}, channel = {}, faults = {} } = scenario;
  const refuse = (path: FieldPath, message: string): never => {
    throw new InputError(`${locate(path)}: ${message}`);
  };
  const barrier = protocol.limits?.type === "barrier";
  if (protocol.map?.type === "adaptive" && (protocol.law === "node" || barrier || schedule)) {
    refuse(["protocol", "map"], "the adaptive map needs the link law, a fixed two-way graph and no barrier.");
  }
  if (schedule && protocol.momentum) {
    refuse(
      ["protocol", "momentum"],
      "momentum repeats a link's transfer, so it needs a fixed two-way graph.",
    );
  }
  if (!schedule?.directed) return;
  if (protocol.law === "node") {
    refuse(
      ["protocol", "law"],
      "the node law keeps the sum only where both ends of a link hear each other, so it cannot run on a " +
        'directed graph. Use the link law, or leave out "directed".',
    );
  }
  if (barrier) {
    refuse(
      ["protocol", "limits"],
      "a barrier holds transfers back, and on a directed graph that would upset the balance. Use a penalty or hard limits.",
    );
  }
  const fault = channel.loss
    ? ["channel", "loss"]
    : Object.entries(faults).flatMap(([name, count]) => (count ? [["faults", name]] : []))[0];
  if (fault) {
    refuse(
      fault,
      "a one-way link has no way back on which to mend a fault, so a directed graph keeps the sum only on a " +
        'channel that loses nothing. Leave out the fault, or "directed".',
    );
  }
}

/** Why a running fleet cannot be changed, or undefined. To shed, shares must come to rest at limits that move. */
export function obstacleToChange(scenario: Scenario, graph: Graph, curve?: Curve): string | undefined {
  if (softLimitsOf(scenario)) return "a fleet can be changed only under hard limits.";
  if (graph.schedule?.directed) return "a fleet on a directed graph cannot be changed.";
  if (!curve || curve.exact) return undefined;
  const { law = "link", map } = scenario.protocol ?? {};
  return `a fleet cannot be changed under the ${law} law with the ${map?.type} map, which does not bring it to rest at one price.`;
}

export function checkChanges(
  { scenario, locate }: LoadedScenario,
  { membership }: Operations,
  obstacle?: string,
): void {
  const field = scenario.events?.length ? "events" : membership === "fixed" ? undefined : "membership";
  if (obstacle && field) throw new InputError(`${locate([field])}: ${obstacle}`);
}

/** Whether the fleet may never come to rest, by the nature of its map or its penalty. */
export function chatters(scenario: Scenario, curve?: Curve): boolean {
  const limits = softLimitsOf(scenario);
  return Boolean(curve?.chatters || (limits && wallOf(limits).jump));
}

/** Whether the fleet can come to rest far from the optimum, by the nature of its map. */
export function stalls({ protocol: { law = "link", map } = {} }: Scenario, curve?: Curve): boolean {
  return (
    law === "link" && curve?.exact === false && (map?.type === "saturation" || map?.type === "single-bit")
  );
}

export function modeWarnings(scenario: Scenario, curve?: Curve): string[] {
  const { map } = scenario.protocol ?? {};
  const warnings: string[] = [];
  if (map && stalls(scenario, curve)) {
    const alike =
      map.type === "saturation" ? `is past the level (${map.level}) on one side` : "has the same sign";
    warnings.push(
      `Under the link law the ${map.type} map stalls once every gradient ${alike}, however far the optimum is. ` +
        "The node law does not.",
    );
  }
  if (chatters(scenario, curve)) {
    const cause = curve?.chatters ? `The ${map?.type} map` : "At a limit, the linear penalty";
    warnings.push(
      `${cause} chatters by nature, so the fleet may never come to rest. A smaller step chatters less.`,
    );
  }
  return warnings;
}
