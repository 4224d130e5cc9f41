/** What `sumkeep plan` prints for several resources. */

import { largest } from "../../plan/numerics/aggregates.ts";
import { isCurved } from "../../plan/numerics/quadratic.ts";
import type { ResourcesPlan } from "../../plan/resources/plan.ts";
import { type Forecast, forecastOf } from "../forecast.ts";

export interface ForecastPerResource
  extends Pick<
    Forecast,
    "total" | "unit" | "resolution" | "q" | "bits" | "range" | "frameBytes" | "step" | "largestStep"
  > {
  id: string;
}

export interface ResourcesForecast
  extends Pick<Forecast, "agents" | "links" | "topology" | "lambda2" | "lambdaN" | "rounds" | "warnings"> {
  resources: ForecastPerResource[];
  epsilon: null;
}

/** The scalar estimate knows nothing of multipliers that must settle together. These are medians over random fleets. */
function slowdownOf({ problem }: ResourcesPlan): number {
  if (problem.agents.some(({ mapped }) => mapped)) return 6;
  return problem.agents.some(({ constraints }) => constraints.some(isCurved)) ? 3 : 1;
}

export function resourcesForecastOf(plan: ResourcesPlan): ResourcesForecast {
  const each = plan.resources.map(forecastOf);
  const { agents, links, topology, lambda2, lambdaN } = each[0];
  const resources = each.map(
    ({ total, unit, resolution, q, bits, range, frameBytes, step, largestStep }, r) => {
      const { id } = plan.scenario.resources[r];
      return { id, total, unit, resolution, q, bits, range, frameBytes, step, largestStep };
    },
  );
  const rounds = slowdownOf(plan) * largest(each.map((forecast) => forecast.rounds));
  return {
    agents,
    links,
    topology,
    resources,
    lambda2,
    lambdaN,
    epsilon: null,
    rounds,
    warnings: plan.warnings,
  };
}
