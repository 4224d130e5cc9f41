import { rmSync, statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { basename } from "node:path";
import { loadResources } from "../../grade/resources/solvable-plan.ts";
import { withRoundingMended } from "../../plan/problem/rounding.ts";
import { sweepPage } from "../../report/pages/sweep.ts";
import { sweepCsv, sweepText } from "../../report/sweep-table.ts";
import { InputError } from "../../scenario/input-error.ts";
import { loadScenario, parseScenario, SeveralResources } from "../../scenario/load.ts";
import type { Amount, GradientMap, LoadedScenario, ScenarioVersion } from "../../scenario/scenario.ts";
import { distanceOf } from "../../scenario/schema/epsilon.ts";
import type { LoadedResourcesScenario } from "../../scenario/schema/resources.ts";
import { baselinesOf } from "../../sim/sweep/baselines.ts";
import { type Job, runCount } from "../../sim/sweep/job.ts";
import { appendRuns, headerOf, MOST_RUNS, mergeJournals, resumeJournal } from "../../sim/sweep/journal.ts";
import { type Outcome, unlessRefused } from "../../sim/sweep/measure.ts";
import { runAll } from "../../sim/sweep/pool.ts";
import { checkResourcesGrid } from "../../sim/sweep/resources.ts";
import { AXES, checkGrid, type Grid, withSetting } from "../../sim/sweep/settings.ts";
import { type Sweep, sweepOf } from "../../sim/sweep/summary.ts";
import { refuseSameFile } from "../files/same-file.ts";
import { openWhole } from "../files/write-file.ts";
import { Progress, printJson, printResult, warn } from "../output.ts";

interface OutputFlags {
  csv?: string;
  report?: string;
  json?: boolean;
}

interface SweepFlags extends Omit<Grid, "epsilon">, OutputFlags {
  epsilon?: (number | string)[];
  events?: string;
  seeds: number;
  compare?: boolean;
  total?: Amount;
  scenarioVersion?: ScenarioVersion;
  rounds?: number;
  workers?: number;
  runs?: string;
  shard?: [place: number, count: number];
}

const isAllRefused = ({ rows }: Sweep): boolean => rows.every((row) => row.refused === row.runs);

/** Opens the files at once, so that a bad path is refused before the work and not after it. */
function openOutputs(flags: OutputFlags): (sweep: Sweep) => void {
  const [csv, report] = [flags.csv, flags.report].map((path) =>
    path === undefined ? path : openWhole(path),
  );
  return (sweep) => {
    if (isAllRefused(sweep)) throw new InputError(sweep.warnings[0]);
    csv?.write(sweepCsv(sweep));
    report?.write(sweepPage(sweep));
    for (const output of [csv, report]) output?.commit();
    printResult(sweep, sweepText, flags.json);
    process.exitCode = sweep.failures.length > 0 ? 1 : 0;
  };
}

/** The scenario's schema knows the names of maps and topologies. */
function checkNames(grid: Grid, own?: GradientMap): void {
  const agents = [{ id: "a", cost: { type: "quadratic", a: 1, b: 0, c: 0 } as const }];
  for (const axis of ["map", "topology"] as const) {
    for (const name of grid[axis] ?? []) {
      const refusal = unlessRefused(() =>
        parseScenario(withSetting({ total: "1", agents, protocol: { map: own } }, { [axis]: name })),
      );
      if (refusal instanceof InputError) throw new InputError(`--${axis} ${name}: ${refusal.message}`);
    }
  }
}

async function load(file: string, flags: SweepFlags): Promise<LoadedScenario | LoadedResourcesScenario> {
  const overrides = { total: flags.total, events: flags.events, version: flags.scenarioVersion };
  try {
    return withRoundingMended(await loadScenario(file, overrides));
  } catch (error) {
    if (error instanceof SeveralResources) return loadResources(error.source, overrides);
    throw error;
  }
}

async function jobOf(file: string, flags: SweepFlags): Promise<{ job: Job; warnings: string[] }> {
  const { scenario, locate, warnings } = await load(file, flags);
  const grid: Grid = Object.fromEntries(
    AXES.filter((name) => flags[name]).map((name) => [name, flags[name]]),
  );
  if ("resources" in scenario) checkResourcesGrid(grid);
  else if (flags.epsilon)
    grid.epsilon = [...new Set(flags.epsilon.map((given) => distanceOf(given, scenario.total, "--epsilon")))];
  checkGrid({ scenario, locate }, grid);
  checkNames(grid, "resources" in scenario ? undefined : scenario.protocol?.map);
  const possible = "resources" in scenario ? [] : baselinesOf(scenario);
  if (flags.compare && possible.length === 0) {
    throw new InputError(
      `--compare: ${file} has a site, a meter or several resources, which only one version can run. Leave it out.`,
    );
  }
  const compares = (flags.compare ?? scenario.version === 2) && possible.length > 0;
  const { seeds, rounds } = flags;
  return {
    job: { scenario, file, grid, seeds, rounds, baselines: compares ? possible : undefined },
    warnings,
  };
}

/** Without --runs, a sweep that writes a file keeps its runs beside it until it is done. */
function partialPath({ csv, report }: OutputFlags): string | undefined {
  const isPlain = (path?: string): boolean =>
    path !== undefined &&
    !/^\/(dev|proc)\//.test(path) &&
    statSync(path, { throwIfNoEntry: false })?.isFile() !== false;
  const output = [csv, report].find(isPlain);
  return output && `${output}.partial`;
}

export async function sweep(file: string, flags: SweepFlags, release: string): Promise<void> {
  refuseSameFile([file, flags.events, flags.csv, flags.report, flags.runs]);
  if (flags.shard && flags.runs === undefined) {
    throw new InputError("--shard needs a file for its runs. Name one for each shard with --runs.");
  }
  const { job, warnings } = await jobOf(file, flags);
  const count = runCount(job);
  if (count > MOST_RUNS) {
    throw new InputError(
      `This sweep has ${count} runs, and the limit is ${MOST_RUNS}. Take fewer values or seeds.`,
    );
  }
  for (const warning of warnings) warn(warning);
  const publish = openOutputs(flags);

  const title = job.scenario.name ?? basename(file);
  const path = flags.runs ?? partialPath(flags);
  const done =
    path === undefined ? new Map<number, Outcome>() : resumeJournal(path, headerOf(job, title, release));
  const [place, shards] = flags.shard ?? [1, 1];
  const mine = Array.from({ length: count }, (_, index) => index).filter(
    (index) => index % shards === place - 1,
  );
  const missing = mine.filter((index) => !done.has(index));
  let finished = mine.length - missing.length;
  if (finished > 0) console.error(`Resuming: ${path} holds ${finished} of ${mine.length} runs.`);

  const progress = new Progress();
  await runAll(job, missing, flags.workers ?? availableParallelism(), (runs) => {
    if (path !== undefined) appendRuns(path, runs);
    for (const [index, outcome] of runs) done.set(index, outcome);
    finished += runs.length;
    progress.show(() => `${finished} of ${mine.length} runs`);
  });
  progress.end();

  if (flags.shard) {
    if (flags.json) printJson({ version: 1, shard: place, shards, runs: mine.length });
    else console.log(`Shard ${place} of ${shards} is done: ${mine.length} runs in ${path}.`);
    return;
  }
  const outcomes = mine.map((index) => done.get(index) as Outcome);
  // Refusals alone are no work to keep, and would stand in the way of the corrected sweep.
  const dropPartial = (): void => void (flags.runs === undefined && path && rmSync(path, { force: true }));
  const summary = sweepOf(title, job, outcomes);
  if (isAllRefused(summary)) dropPartial();
  publish(summary);
  dropPartial();
}

export function merge(files: string[], flags: OutputFlags): void {
  refuseSameFile([...new Set(files), flags.csv, flags.report]);
  const { header, outcomes } = mergeJournals(files);
  openOutputs(flags)(sweepOf(header.title, header, outcomes));
}
