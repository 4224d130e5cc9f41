/** What `sumkeep plan` prints for several resources. */

import { most } from "../../plan/numerics/algebra.ts";
import { isCurved } from "../../plan/numerics/quadratic.ts";
import type { VectorPlan } from "../../plan/resources/plan.ts";
import { type Outlook, outlookOf } from "../forecast.ts";

export interface ResourceOutlook
  extends Pick<
    Outlook,
    "total" | "unit" | "resolution" | "q" | "bits" | "range" | "frameBytes" | "step" | "largestStep"
  > {
  id: string;
}

export interface VectorOutlook
  extends Pick<
    Outlook,
    "agents" | "links" | "topology" | "lambda2" | "lambdaN" | "rounds" | "topic" | "warnings"
  > {
  resources: ResourceOutlook[];
  epsilon: null;
}

/** The scalar estimate knows nothing of multipliers that must settle together. These are medians over random fleets. */
function slowdownOf({ problem }: VectorPlan): number {
  if (problem.agents.some(({ mapped }) => mapped)) return 6;
  return problem.agents.some(({ constraints }) => constraints.some(isCurved)) ? 3 : 1;
}

export function vectorOutlookOf(plan: VectorPlan): VectorOutlook {
  const each = plan.resources.map(outlookOf);
  const { agents, links, topology, lambda2, lambdaN, topic } = each[0];
  const resources = each.map(
    ({ total, unit, resolution, q, bits, range, frameBytes, step, largestStep }, r) => {
      const { id } = plan.scenario.resources[r];
      return { id, total, unit, resolution, q, bits, range, frameBytes, step, largestStep };
    },
  );
  const rounds = slowdownOf(plan) * most(each.map((outlook) => outlook.rounds));
  return {
    agents,
    links,
    topology,
    resources,
    lambda2,
    lambdaN,
    epsilon: null,
    rounds,
    topic,
    warnings: plan.warnings,
  };
}
