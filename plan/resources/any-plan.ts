/** For what takes a plan with one total or with several resources. */
import type { Plan } from "../plan.ts";
import type { ResourcesPlan } from "./plan.ts";

export type AnyPlan = Plan | ResourcesPlan;

export function hasResources(plan: AnyPlan): plan is ResourcesPlan {
  return "resources" in plan;
}

/** A plan that has the fleet's name, ids, graph, timing and topics. */
export function layoutOf(plan: AnyPlan): Plan {
  return hasResources(plan) ? plan.resources[0] : plan;
}
