/** Grades a live fleet with several resources, as the simulator's runs are graded. */
import { gradeResources } from "../grade/resources/grade.ts";
import type { ResourcesResult } from "../grade/resources/result.ts";
import type { SolvedPlan } from "../grade/resources/solvable-plan.ts";
import { toUnits } from "../scenario/amounts.ts";
import type { Amount } from "../scenario/scenario.ts";
import { clockMs } from "./audit/entry.ts";
import type { Gateway } from "./gateway.ts";

/** A report has only what a board may use of each resource, so the `setpoints` come from the boards themselves. */
export function resourcesResultOf(
  { plan, optimum }: SolvedPlan,
  { views, verdict, settled, traffic }: Gateway,
  setpoints: (Amount[] | undefined)[],
): ResourcesResult {
  const { agents } = plan.scenario;
  const result = gradeResources(
    plan,
    {
      status: settled ? "settled" : "round-limit",
      rounds: Math.max(...views.map(({ auditor: { progress } }) => progress.earlierRounds + progress.round)),
      shareUnits: agents.map((_, i) =>
        views.map((view) => view.auditor.reports[i]?.shareUnits ?? view.plan.startUnits[i]),
      ),
      setpointUnits: agents.map(({ min }, i) =>
        (setpoints[i] ?? min).map((amount, k) => toUnits(amount, plan.boards[i].decimals[k], "nearest")),
      ),
      resources: views.map((view) => {
        const figures = agents.map((_, i) => view.figuresOf(i));
        return {
          symbol: Float64Array.from(figures, (board) => board?.symbol ?? 0).sort()[agents.length >> 1],
          clipped: figures.some((board) => board?.clips),
          sumErrorUnits: view.auditor.worstSumErrorUnits,
        };
      }),
      traffic: traffic.totals(clockMs()),
    },
    optimum,
  );
  result.failures.unshift(...verdict.reasons);
  return result;
}
