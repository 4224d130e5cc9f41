/** Who will get what, as `sumkeep plan` shows it ahead of any run. */

import { allocate } from "../firmware/sites/allocate.ts";
import type { Plan } from "../plan/plan.ts";
import { deviceAmount } from "../plan/problem/coefficients.ts";
import { limitsShown } from "./grade.ts";
import { statedOptimumOf } from "./optimum.ts";
import type { AgentResult } from "./result.ts";

export interface ExpectedAmounts {
  /** The first agents, before any event. An amount is null where the optimum could not be verified. */
  agents: (Pick<AgentResult, "id" | "min" | "max"> & { amount: string | null })[];
  events: number;
}

export function expectedAmountsOf(plan: Plan, mostAgents: number): ExpectedAmounts {
  const { site, scale, scenario } = plan;
  const units = site
    ? allocate(site.offers, plan.totalUnits)
    : statedOptimumOf(plan).shares.map((share) => Math.round(share / scale.unit));
  const agents = scenario.agents.slice(0, mostAgents).map(({ id }, i) => ({
    id,
    amount: Number.isFinite(units[i]) ? deviceAmount(plan, i, units[i]) : null,
    ...limitsShown(plan, plan.problem, i),
  }));
  return { agents, events: scenario.events?.length ?? 0 };
}
