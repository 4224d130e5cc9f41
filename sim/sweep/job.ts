/** A sweep's runs are numbered, so that any of them can be made anywhere, in any order. */
import type { LoadedScenario, Scenario } from "../../scenario/scenario.ts";
import { type Outcome, outcomeOf } from "./measure.ts";
import { type Grid, settingsOf } from "./settings.ts";

export interface Design {
  grid: Grid;
  seeds: number;
  /** The cap on each run. */
  rounds?: number;
}

/** Plain data, for a worker thread. */
export interface Job extends Design {
  scenario: Scenario;
  /** Names the scenario where the planner refuses a setting. */
  file: string;
}

export type Run = [index: number, outcome: Outcome];

export function runCount({ grid, seeds }: Design): number {
  return Object.values(grid).reduce((count, values) => count * (values?.length ?? 1), seeds);
}

export function runnerOf(job: Job): (indices: number[]) => Run[] {
  const loaded: LoadedScenario = { scenario: job.scenario, locate: () => job.file, warnings: [] };
  const settings = settingsOf(job.grid);
  return (indices) =>
    indices.map((index) => [
      index,
      outcomeOf(loaded, settings[Math.floor(index / job.seeds)], index % job.seeds, job.rounds),
    ]);
}
