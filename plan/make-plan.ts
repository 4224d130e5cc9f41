import { splitFaults } from "../scenario/faults.ts";
import type { LoadedScenario } from "../scenario/scenario.ts";
import { checkFaults } from "./events.ts";
import { type Groundwork, groundworkOf } from "./groundwork.ts";
import { softLimitsOf } from "./limits/table.ts";
import { mapNameOf } from "./maps/table.ts";
import { meterWarnings } from "./meter.ts";
import type { Plan } from "./plan.ts";
import { planIdOf } from "./plan-id.ts";
import { proximalPlan } from "./proximal/search.ts";
import { isSite, withoutSite } from "./sites/site.ts";
import { sitePlan } from "./sites/site-plan.ts";
import { plainPlan } from "./v1/plain-plan.ts";

/** A scenario that names one of the paper's choices gets the paper's law. So does a graph that is directed or changes. */
function isProximal({ loaded: { scenario }, graph }: Groundwork): boolean {
  const { step, law } = scenario.protocol ?? {};
  const isPapers = step !== undefined || law !== undefined || softLimitsOf(scenario) || graph.schedule;
  return scenario.version === 2 && !isPapers && ["uniform", "adaptive"].includes(mapNameOf({ scenario }));
}

function planOf(given: LoadedScenario): Plan {
  if (isSite(given.scenario)) return sitePlan(given);
  const ground = groundworkOf(withoutSite(given));
  const plan = isProximal(ground) ? proximalPlan(ground) : plainPlan(ground);
  plan.fleet.planId = planIdOf(plan);
  return plan;
}

export function makePlan(withFaults: LoadedScenario): Plan {
  const { loaded, faults } = splitFaults(withFaults);
  const plan = planOf(loaded);
  checkFaults(withFaults, plan.graph);
  plan.faults = faults;
  plan.warnings = [...plan.warnings, ...meterWarnings(loaded)];
  return plan;
}
