/** The view that a plan calls for; with several resources, one for each. */
import { type AnyPlan, hasResources } from "../plan/resources/any-plan.ts";
import { FleetView } from "./fleet-view.ts";
import { KeeperView, resourceViewsOf } from "./v1/view.ts";
import type { View } from "./view.ts";

export function viewsOf(plan: AnyPlan, startMs: number): View[] {
  if (hasResources(plan)) return resourceViewsOf(plan);
  return [plan.scenario.version === 2 ? new FleetView(plan, startMs) : new KeeperView(plan)];
}
