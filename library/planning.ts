/** From a file to a result, as `sumkeep plan` and `sumkeep run` go. */
import { fileURLToPath } from "node:url";
import * as z from "zod";
import { forecastOf } from "../grade/forecast.ts";
import { resourcesForecastOf } from "../grade/resources/forecast.ts";
import type { ResourcesResult } from "../grade/resources/result.ts";
import { loadResources, solved } from "../grade/resources/solvable-plan.ts";
import type { Result } from "../grade/result.ts";
import { makePlan } from "../plan/make-plan.ts";
import { makeResourcesPlan } from "../plan/resources/plan.ts";
import { loadScenario, SeveralResources } from "../scenario/load.ts";
import type { LoadedScenario, Overrides } from "../scenario/scenario.ts";
import type { LoadedResourcesScenario } from "../scenario/schema/resources.ts";
import { runResources } from "../sim/ideal/resources-run.ts";
import { simulate as run } from "../sim/run.ts";
import { plans, scenarios } from "./handles.ts";
import { checkOptions, rethrow, withOptionNames } from "./options.ts";
import type {
  LoadOptions,
  Plan,
  ResourcesPlan,
  ResourcesScenario,
  Scenario,
  SimulateOptions,
} from "./types.ts";

/** The scenario's schema checks their values. */
const loadOptions = z.partialRecord(
  z.enum(["total", "epsilon", "q", "bits", "seed", "version", "events"]),
  z.unknown(),
);
const eventsOption = z.object({
  events: z.string().min(1).optional(),
});
const simulateOptions = z.strictObject({ rounds: z.int().min(0).optional() });

const idsOf = (items: { id: string }[]): string[] => items.map(({ id }) => id);

async function loadAny(source: string | object, overrides: Overrides): Promise<Scenario | ResourcesScenario> {
  try {
    const loaded = await loadScenario(source, overrides);
    const warnings = loaded.warnings.map(withOptionNames);
    return scenarios.wrap<Scenario>({ ids: idsOf(loaded.scenario.agents), warnings }, loaded);
  } catch (error) {
    if (!(error instanceof SeveralResources)) throw error;
    const loaded = loadResources(error.source, overrides);
    const { agents, resources } = loaded.scenario;
    const warnings = loaded.warnings.map(withOptionNames);
    return scenarios.wrap<ResourcesScenario>(
      { ids: idsOf(agents), resources: idsOf(resources), warnings },
      loaded,
    );
  }
}

/** Reads any file that the commands read, or an object with a scenario's fields, which it leaves as it is. */
export function load(source: string | object, options?: LoadOptions): Promise<Scenario>;
export function load<Kind extends ResourcesScenario>(
  source: string | object,
  options?: LoadOptions,
): Promise<Kind>;
// The last signature is the one that `ReturnType<typeof load>` sees.
export function load(source: string | object, options?: LoadOptions): Promise<Scenario>;
export async function load(
  source: string | object,
  options: LoadOptions = {},
): Promise<Scenario | ResourcesScenario> {
  checkOptions(loadOptions, options);
  checkOptions(eventsOption, options);
  const total = options.total === undefined ? undefined : String(options.total);
  const given = source instanceof URL ? fileURLToPath(source) : source;
  return loadAny(given, { ...options, total }).catch(rethrow);
}

function planResources(loaded: LoadedResourcesScenario): ResourcesPlan {
  const full = solved(makeResourcesPlan(loaded), loaded.locate);
  const { resources, rounds, warnings } = resourcesForecastOf(full.plan);
  const shown = {
    ids: idsOf(loaded.scenario.agents),
    resources: resources.map(({ id, q, bits }) => Object.freeze({ id, q, bits })),
    epsilon: null,
    rounds,
    warnings: warnings.map(withOptionNames),
  };
  return plans.wrap<ResourcesPlan>(shown, full);
}

function planOne(loaded: LoadedScenario): Plan {
  const full = makePlan(loaded);
  const { q, bits, epsilon, rounds, warnings } = forecastOf(full);
  const shown = {
    ids: idsOf(loaded.scenario.agents),
    q,
    bits,
    epsilon,
    rounds,
    warnings: warnings.map(withOptionNames),
  };
  return plans.wrap<Plan>(shown, full);
}

/** Checks that the scenario has a solution, and chooses what it leaves open. */
export function plan(scenario: ResourcesScenario): ResourcesPlan;
export function plan(scenario: Scenario): Plan;
export function plan(scenario: Scenario | ResourcesScenario): Plan | ResourcesPlan {
  const kept = scenarios.open(scenario, "plan");
  // Planning adds to the warnings, and a scenario may be planned twice.
  const loaded = { ...kept, warnings: [...kept.warnings] };
  try {
    return "resources" in scenario
      ? planResources(loaded as LoadedResourcesScenario)
      : planOne(loaded as LoadedScenario);
  } catch (error) {
    rethrow(error);
  }
}

/** Returns what `sumkeep run --json` prints. It holds the thread until the run ends. */
export function simulate(planned: ResourcesPlan, options?: SimulateOptions): ResourcesResult;
export function simulate(planned: Plan, options?: SimulateOptions): Result;
export function simulate(
  planned: Plan | ResourcesPlan,
  options: SimulateOptions = {},
): Result | ResourcesResult {
  checkOptions(simulateOptions, options);
  const full = plans.open(planned, "simulate");
  const { rounds } = options;
  const result =
    "optimum" in full ? runResources(full.plan, full.optimum, { rounds }) : run(full, { rounds });
  return { ...result, warnings: result.warnings.map(withOptionNames) };
}
