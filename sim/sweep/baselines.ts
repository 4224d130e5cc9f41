/** What a sweep's own runs are set beside: the same fleets under the other version, and under the paper's law. */
import { isSite } from "../../plan/sites/site.ts";
import type { Scenario } from "../../scenario/scenario.ts";
import { type Grid, withSetting } from "./settings.ts";

export const PAPER = "the paper's law";
export const BASELINES = ["version 1", "version 2", PAPER] as const;

export type Baseline = (typeof BASELINES)[number];

/** None for a site or a meter, which only version 2 has, and which the paper does not know. */
export function baselinesOf(scenario: Scenario): Baseline[] {
  if (scenario.meter || isSite({ ...scenario, version: 2 })) return [];
  return [scenario.version === 2 ? "version 1" : "version 2", PAPER];
}

/** The paper's law has one map, the planner's step and no momentum. */
export function gridFor(baseline: Baseline, grid: Grid): Grid {
  const { map: _map, step: _step, momentum: _momentum, ...rest } = grid;
  return baseline === PAPER ? rest : grid;
}

export function scenarioFor(baseline: Baseline, scenario: Scenario): Scenario {
  if (baseline === "version 1") return { ...scenario, version: 1 };
  if (baseline === "version 2") return { ...scenario, version: 2, keeper: undefined };
  const uniform = withSetting(scenario, { map: "uniform", momentum: 0 });
  return { ...uniform, protocol: { ...uniform.protocol, law: "link", step: undefined } };
}
