/** The settings that a sweep varies, and the scenario that each combination stands for. */
import { InputError } from "../../plan/input-error.ts";
import { mapKindOf } from "../../plan/maps/table.ts";
import { makePlan, type Plan } from "../../plan/plan.ts";
import type { GradientMap, LoadedScenario, Scenario, Topology } from "../../plan/scenario.ts";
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

/** Any of bits, q and ε takes the place of the scenario's own q and ε. */
export function withSetting(given: Scenario, setting: Setting): Scenario {
  const { agents, topology, loss, step, momentum, epsilon, q, bits } = setting;
  const scenario = { ...resized(given, agents ?? given.agents.length) };
  const protocol = { ...scenario.protocol };
  const own: { type: string; q?: number } = protocol.map ?? { type: "uniform" };
  const { q: ownLevel, ...map } =
    (setting.map ?? own.type) === own.type ? own : { type: setting.map, q: own.q };
  const setsAccuracy = (bits ?? q ?? epsilon) !== undefined;
  const level = setsAccuracy ? q : ownLevel;
  protocol.map = (level === undefined ? map : { ...map, q: level }) as GradientMap;
  if (setsAccuracy) scenario.epsilon = epsilon;
  if (step !== undefined) protocol.step = step;
  if (momentum !== undefined) protocol.momentum = momentum;
  if (topology) scenario.network = { topology };
  if (loss !== undefined) scenario.channel = { ...scenario.channel, loss };
  if (bits !== undefined) scenario.channel = { ...scenario.channel, bits };
  return { ...scenario, protocol };
}

export function planOf(instance: LoadedScenario, setting: Setting): Plan {
  const planWith = (changes: Setting): Plan =>
    makePlan({ ...instance, scenario: withSetting(instance.scenario, { ...setting, ...changes }) });
  const coded = mapKindOf(withSetting(instance.scenario, setting)).codeBits;
  // A coded map's frames have one size, so it is given the level that the bits would buy the uniform map.
  if (coded && setting.bits !== undefined && (setting.q ?? setting.epsilon) === undefined) {
    return planWith({ q: planWith({ map: "uniform" }).scale.q });
  }
  return planWith({});
}

export function checkGrid({ scenario, locate }: LoadedScenario, grid: Grid): void {
  const { topology, ...listed } = scenario.network ?? {};
  if (grid.agents && !grid.topology && !topology && Object.keys(listed).length > 0) {
    throw new InputError(
      `${locate(["network"])}: listed links fit only these agents. With --agents, name a --topology too.`,
    );
  }
}
