/** The way in for a scenario with several resources. */

import { makeResourcesPlan, type ResourcesPlan } from "../../plan/resources/plan.ts";
import { InputError } from "../../scenario/input-error.ts";
import type { Locate, Overrides } from "../../scenario/scenario.ts";
import {
  checkResourcesScenario,
  type LoadedResourcesScenario,
  ONLY_VERSION_1,
  unsupported,
} from "../../scenario/schema/resources.ts";
import type { Source } from "../../scenario/source.ts";
import { type ResourcesOptimum, resourcesOptimumOf } from "./optimum.ts";

const OVERRIDES: (keyof Overrides)[] = ["total", "epsilon", "q", "bits", "seed"];

export interface SolvedPlan {
  plan: ResourcesPlan;
  optimum: ResourcesOptimum;
}

export function loadResources(source: Source, overrides: Overrides): LoadedResourcesScenario {
  const flag = OVERRIDES.find((name) => overrides[name] !== undefined);
  if (flag) throw unsupported(flag, `--${flag}`);
  if (overrides.version === 2)
    throw new InputError(`--scenario-version: ${ONLY_VERSION_1} Leave the flag out.`);
  return checkResourcesScenario(source);
}

/** The plan is complete before the optimum is sought, so nothing in it can depend on that. */
export function planAndSolve(source: Source, overrides: Overrides = {}): SolvedPlan {
  return solved(makeResourcesPlan(loadResources(source, overrides)), source.locate);
}

export function solved(plan: ResourcesPlan, locate: Locate): SolvedPlan {
  const optimum = resourcesOptimumOf(plan.problem);
  if (optimum) return { plan, optimum };
  throw new InputError(
    `${locate(["resources"])}: no setpoints were found that take each total in full and keep all limits and ` +
      "constraints. Change a total, or loosen a constraint.",
  );
}
