/** The way in for a scenario with several resources. */

import { makeResourcesPlan, type ResourcesPlan } from "../../plan/resources/plan.ts";
import { InputError } from "../../scenario/input-error.ts";
import type { Overrides } from "../../scenario/scenario.ts";
import { checkResourcesScenario, ONLY_VERSION_1, unsupported } from "../../scenario/schema/resources.ts";
import type { Source } from "../../scenario/source.ts";
import { type ResourcesOptimum, resourcesOptimumOf } from "./optimum.ts";

const OVERRIDES: (keyof Overrides)[] = ["total", "epsilon", "q", "bits", "seed"];

export interface SolvedPlan {
  plan: ResourcesPlan;
  optimum: ResourcesOptimum;
}

/** The plan is complete before the optimum is sought, so nothing in it can depend on that. */
export function planAndSolve(source: Source, overrides: Overrides = {}): SolvedPlan {
  const flag = OVERRIDES.find((name) => overrides[name] !== undefined);
  if (flag) throw unsupported(flag, `--${flag}`);
  if (overrides.version === 2)
    throw new InputError(`--scenario-version: ${ONLY_VERSION_1} Leave the flag out.`);
  const plan = makeResourcesPlan(checkResourcesScenario(source));
  const optimum = resourcesOptimumOf(plan.problem);
  if (optimum) return { plan, optimum };
  throw new InputError(
    `${source.locate(["resources"])}: no setpoints were found that take each total in full and keep all limits and ` +
      "constraints. Change a total, or loosen a constraint.",
  );
}
