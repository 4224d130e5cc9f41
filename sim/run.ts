import type { Result } from "../grade/result.ts";
import type { Plan } from "../plan/plan.ts";
import type { PlannedFleet } from "./clocked/fleet.ts";
import { runClocked } from "./clocked/run.ts";
import { Fleet as FleetOfVersion1 } from "./clocked/v1/fleet.ts";
import { Fleet } from "./clocked/v2/fleet.ts";
import { runIdeal } from "./ideal/run.ts";
import { runSite } from "./ideal/site-run.ts";
import type { RunOptions } from "./run-options.ts";

/** Each board's offer crosses each link, in both directions. This many take about half a second. */
const MOST_COUNTED_OFFERS = 10_000;

/** Whether anything in the scenario happens in time. */
export function needsClock({ scenario, membership, faults: scripted }: Plan): boolean {
  const { channel = {}, faults = {}, events = [] } = scenario;
  const imperfect = Boolean(channel.loss || channel.duplicate || channel.delayMs);
  const faulty = scripted.length > 0 || Object.values(faults).some(Boolean);
  return imperfect || faulty || events.length > 0 || membership !== "fixed";
}

export function fleetOf(plan: Plan): PlannedFleet {
  return plan.scenario.version === 2 ? new Fleet(plan) : new FleetOfVersion1(plan);
}

/** Both kinds of run give the same shares as long as no link times out. */
export function simulate(plan: Plan, options: RunOptions = {}): Result {
  if (needsClock(plan) || options.onSetpoint) return runClocked(fleetOf(plan), options);
  if (!plan.site) return runIdeal(plan, options);
  const result = runSite(plan, plan.site, options);
  if (options.countsOffers && plan.startUnits.length * plan.graph.neighbor.length <= MOST_COUNTED_OFFERS)
    result.traffic = runClocked(fleetOf(plan), {}).traffic;
  return result;
}
