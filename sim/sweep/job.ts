/** A sweep's runs are numbered, so that any of them can be made anywhere, in any order. */
import type { Scenario } from "../../scenario/scenario.ts";
import type { ResourcesScenario } from "../../scenario/schema/resources.ts";
import { type Baseline, gridFor, scenarioFor } from "./baselines.ts";
import { type Outcome, outcomeOf } from "./measure.ts";
import { resourcesOutcomeOf } from "./resources.ts";
import { type Grid, type Setting, settingsOf } from "./settings.ts";

export interface Design {
  grid: Grid;
  seeds: number;
  /** The cap on each run. */
  rounds?: number;
  baselines?: Baseline[];
}

/** Plain data, for a worker thread. */
export interface Job extends Design {
  scenario: Scenario | ResourcesScenario;
  /** Names the scenario where the planner refuses a setting. */
  file: string;
}

export type Run = [index: number, outcome: Outcome];

/** What is run once for each seed. */
export interface Entry {
  setting: Setting;
  baseline?: Baseline;
}

/** The sweep's own settings come first. */
export function entriesOf({ grid, baselines = [] }: Design): Entry[] {
  return [undefined, ...baselines].flatMap((baseline) =>
    settingsOf(baseline ? gridFor(baseline, grid) : grid).map((setting) => ({ setting, baseline })),
  );
}

export function runCount({ grid, seeds, baselines = [] }: Design): number {
  const runsOf = (axes: Grid): number =>
    Object.values(axes).reduce((count, values) => count * (values?.length ?? 1), seeds);
  return baselines.reduce((count, baseline) => count + runsOf(gridFor(baseline, grid)), runsOf(grid));
}

export function runnerOf(job: Job): (indices: number[]) => Run[] {
  const { scenario, seeds, rounds } = job;
  const source = { locate: () => job.file, warnings: [] };
  const entries = entriesOf(job);
  function run({ setting, baseline }: Entry, seed: number): Outcome {
    if ("resources" in scenario) return resourcesOutcomeOf({ ...source, scenario }, setting, seed, rounds);
    const own = baseline ? scenarioFor(baseline, scenario) : scenario;
    return outcomeOf({ ...source, scenario: own }, setting, seed, rounds);
  }
  return (indices) => indices.map((index) => [index, run(entries[Math.floor(index / seeds)], index % seeds)]);
}
