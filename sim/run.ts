import type { Plan } from "../plan/plan.ts";
import type { Result } from "../plan/result.ts";
import { runIdeal } from "./run-ideal.ts";
import type { RunOptions } from "./run-options.ts";

export function simulate(plan: Plan, options: RunOptions = {}): Result {
  return runIdeal(plan, options);
}
