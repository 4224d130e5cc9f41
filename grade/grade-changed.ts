import { sum } from "../plan/numerics/aggregates.ts";
import type { Plan } from "../plan/plan.ts";
import type { Ending } from "./ending.ts";
import { grade, shareAmount } from "./grade.ts";
import type { Result } from "./result.ts";
import { gradeSite } from "./sites/grade.ts";

/**
 * Grades a fleet that changes may have left with more than it can use, as when devices are idle or gone. The
 * best is then that every agent is at its max, and it does not matter who holds the rest.
 */
export function gradeChanged(plan: Plan, ending: Ending): Result {
  if (plan.site) return gradeSite(plan, plan.site, ending);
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
