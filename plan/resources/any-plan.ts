/** For what takes a plan with one total or with several resources. */
import type { Plan } from "../plan.ts";
import type { VectorPlan } from "./plan.ts";

export type AnyPlan = Plan | VectorPlan;

export function isVector(plan: AnyPlan): plan is VectorPlan {
  return "resources" in plan;
}

/** A plan that has the fleet's name, ids, graph, timing and topics. */
export function layoutOf(plan: AnyPlan): Plan {
  return isVector(plan) ? plan.resources[0] : plan;
}
