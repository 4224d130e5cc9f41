/** The settings that a sweep varies, and the scenario that each combination stands for. */

import { makePlan } from "../../plan/make-plan.ts";
import type { Plan } from "../../plan/plan.ts";
import { InputError } from "../../scenario/input-error.ts";
import type { GradientMap, LoadedScenario, Locate, Scenario, Topology } from "../../scenario/scenario.ts";
import { resized } from "./instances.ts";

/** What is left out stays as the scenario has it. */
export interface Setting {
  map?: GradientMap["type"];
  topology?: Topology;
  agents?: number;
  loss?: number;
  step?: number;
  momentum?: number;
  epsilon?: number;
  q?: number;
  bits?: number;
}

export type Grid = { [Name in keyof Setting]?: NonNullable<Setting[Name]>[] };

/** From the slowest to change in a table to the quickest. */
export const AXES = [
  "map",
  "topology",
  "agents",
  "loss",
  "step",
  "momentum",
  "epsilon",
  "q",
  "bits",
] as const satisfies (keyof Setting)[];

export function settingsOf(grid: Grid): Setting[] {
  return AXES.reduce(
    (settings: Setting[], name) =>
      settings.flatMap((setting) => grid[name]?.map((value) => ({ ...setting, [name]: value })) ?? setting),
    [{}],
  );
}

/** The maps that have a q. */
const STAIRS = ["uniform", "adaptive", "log"];

/** Another map keeps the scenario's q where that means the same to it. */
function mapOf(own: GradientMap = { type: "uniform" }, type = own.type): GradientMap {
  if (type === own.type) return own;
  const alike = [type, own.type].every((name) => name === "uniform" || name === "adaptive");
  return (alike ? { type, q: own.q } : { type }) as GradientMap;
}

/**
 * A q or an ε takes the place of the scenario's own q and ε. So do bits, and the planner fills them with as
 * fine a level as it can; but the bits of an adaptive code say nothing of its level.
 */
export function withSetting(given: Scenario, setting: Setting): Scenario {
  const { agents, topology, loss, step, momentum, epsilon, q, bits } = setting;
  const scenario = { ...resized(given, agents ?? given.agents.length) };
  const protocol = { ...scenario.protocol };
  const { q: ownLevel, ...map } = mapOf(protocol.map, setting.map);
  const setsAccuracy = (q ?? epsilon ?? (map.type === "adaptive" ? undefined : bits)) !== undefined;
  const level = setsAccuracy ? q : ownLevel;
  // Where nothing names a map or sets its level, version 2's planner chooses one.
  if (given.version !== 2 || (protocol.map ?? setting.map ?? q ?? bits) !== undefined) {
    protocol.map = (
      level === undefined || !STAIRS.includes(map.type) ? map : { ...map, q: level }
    ) as GradientMap;
  }
  if (setsAccuracy) scenario.epsilon = epsilon;
  // The scenario's bits were meant for its own map.
  if (map.type !== (given.protocol?.map?.type ?? "uniform"))
    scenario.channel = { ...scenario.channel, bits: undefined };
  if (step !== undefined) protocol.step = step;
  if (momentum !== undefined) protocol.momentum = momentum;
  if (topology) scenario.network = { topology };
  if (loss !== undefined) scenario.channel = { ...scenario.channel, loss };
  if (bits !== undefined) scenario.channel = { ...scenario.channel, bits };
  return { ...scenario, protocol };
}

export function planOf(instance: LoadedScenario, setting: Setting): Plan {
  return makePlan({ ...instance, scenario: withSetting(instance.scenario, setting) });
}

export function checkGrid(
  { scenario, locate }: { scenario: Pick<Scenario, "network">; locate: Locate },
  grid: Grid,
): void {
  const { topology, ...listed } = scenario.network ?? {};
  if (grid.agents && !grid.topology && !topology && Object.keys(listed).length > 0) {
    throw new InputError(
      `${locate(["network"])}: listed links fit only these agents. With --agents, name a --topology too.`,
    );
  }
}
