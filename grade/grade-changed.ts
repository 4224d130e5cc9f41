import { sum } from "../plan/numerics/aggregates.ts";
import type { Plan } from "../plan/plan.ts";
import type { Ending } from "./ending.ts";
import { grade, shareAmount } from "./grade.ts";
import type { Result } from "./result.ts";
import { gradeSite } from "./sites/grade.ts";
import { amountText } from "./sites/idle.ts";

/**
 * Grades a fleet that changes may have left with more than it can use, as when devices are idle or gone. The
 * best is then that every agent is at its max, and it does not matter who holds the rest.
 */
function gradeRounds(plan: Plan, ending: Ending): Result {
  const { problem, shareUnits, totalUnits } = ending;
  const maxUnits = problem.upper.map((max) => Math.round(max / plan.scale.unit));
  if (sum(maxUnits) >= totalUnits) return grade(plan, ending);
  const result = grade(plan, {
    ...ending,
    shareUnits: maxUnits.map((units, i) => Math.min(units, shareUnits[i])),
  });
  for (const [i, agent] of result.agents.entries()) agent.share = shareAmount(plan, i, shareUnits[i]);
  result.warnings.push(
    "The total is more than the agents can use. The error counts only how far each is below its max.",
  );
  return result;
}

const NO_OPTIMUM = "so there is no optimum. Lower a min, or raise the total.";

/** A meter, or a board's own code, can leave less than the mins. The fleet then has no accuracy to miss. */
export function gradeChanged(plan: Plan, ending: Ending): Result {
  const result = plan.site ? gradeSite(plan, plan.site, ending) : gradeRounds(plan, ending);
  const minUnits = sum(ending.problem.lower.map((min) => Math.round(min / plan.scale.unit)));
  if (plan.scenario.version !== 2 || minUnits <= ending.totalUnits) return result;
  const [mins, total] = [minUnits, ending.totalUnits].map((units) => amountText(plan, units));
  const failure = `The mins add up to ${mins}, above the total of ${total}, ${NO_OPTIMUM}`;
  return { ...result, failures: [...ending.breaches, failure] };
}

/** Such a failure breaks no promise. */
export function isShortOfMins(failure: string): boolean {
  return failure.endsWith(NO_OPTIMUM);
}
