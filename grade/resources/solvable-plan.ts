/** The way in for a scenario with several resources. */

import { makeVectorPlan, type VectorPlan } from "../../plan/resources/plan.ts";
import { InputError } from "../../scenario/input-error.ts";
import type { Overrides } from "../../scenario/scenario.ts";
import { checkVectorScenario, unsupported } from "../../scenario/schema/resources.ts";
import type { Source } from "../../scenario/source.ts";
import { type VectorOptimum, vectorOptimumOf } from "./optimum.ts";

const OVERRIDES: (keyof Overrides)[] = ["total", "epsilon", "q", "bits", "seed"];

export interface SolvedPlan {
  plan: VectorPlan;
  optimum: VectorOptimum;
}

/** The plan is complete before the optimum is sought, so nothing in it can depend on that. */
export function planAndSolve(source: Source, overrides: Overrides = {}): SolvedPlan {
  const flag = OVERRIDES.find((name) => overrides[name] !== undefined);
  if (flag) throw unsupported(flag, `--${flag}`);
  const plan = makeVectorPlan(checkVectorScenario(source));
  const optimum = vectorOptimumOf(plan.problem);
  if (optimum) return { plan, optimum };
  throw new InputError(
    `${source.locate(["resources"])}: no setpoints were found that take each total in full and keep all limits and ` +
      "constraints. Change a total, or loosen a constraint.",
  );
}
