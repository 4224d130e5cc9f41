/** From a file to a result, as `sumkeep plan` and `sumkeep run` go. */
import { fileURLToPath } from "node:url";
import * as z from "zod";
import { forecastOf } from "../grade/forecast.ts";
import type { Result } from "../grade/result.ts";
import { makePlan } from "../plan/make-plan.ts";
import { loadScenario } from "../scenario/load.ts";
import { simulate as run } from "../sim/run.ts";
import { plans, scenarios } from "./handles.ts";
import { checkOptions, rethrow, withOptionNames } from "./options.ts";
import type { LoadOptions, Plan, Scenario, SimulateOptions } from "./types.ts";

/** The scenario's schema checks their values. */
const loadOptions = z.partialRecord(
  z.enum(["total", "epsilon", "q", "bits", "seed", "version", "events"]),
  z.unknown(),
);
const eventsOption = z.object({
  events: z.string().min(1).optional(),
});
const simulateOptions = z.strictObject({ rounds: z.int().min(0).optional() });

/** Reads any file that the commands read, or an object with a scenario's fields, which it leaves as it is. */
export async function load(source: string | object, options: LoadOptions = {}): Promise<Scenario> {
  checkOptions(loadOptions, options);
  checkOptions(eventsOption, options);
  const total = options.total === undefined ? undefined : String(options.total);
  const overrides = { ...options, total };
  try {
    const loaded = await loadScenario(source instanceof URL ? fileURLToPath(source) : source, overrides);
    const ids = loaded.scenario.agents.map((agent) => agent.id);
    return scenarios.wrap({ ids, warnings: loaded.warnings.map(withOptionNames) }, loaded);
  } catch (error) {
    rethrow(error);
  }
}

/** Checks that the scenario has a solution, and chooses what it leaves open. */
export function plan(scenario: Scenario): Plan {
  const loaded = scenarios.open(scenario, "plan");
  try {
    // Planning adds to the warnings, and a scenario may be planned twice.
    const full = makePlan({ ...loaded, warnings: [...loaded.warnings] });
    const { q, bits, epsilon, rounds, warnings } = forecastOf(full);
    const shown = { ids: scenario.ids, q, bits, epsilon, rounds, warnings: warnings.map(withOptionNames) };
    return plans.wrap(shown, full);
  } catch (error) {
    rethrow(error);
  }
}

/** Returns what `sumkeep run --json` prints. It holds the thread until the run ends. */
export function simulate(planned: Plan, options: SimulateOptions = {}): Result {
  checkOptions(simulateOptions, options);
  const result = run(plans.open(planned, "simulate"), { rounds: options.rounds });
  return { ...result, warnings: result.warnings.map(withOptionNames) };
}
