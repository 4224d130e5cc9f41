import type { Result } from "../grade/result.ts";
import type { Plan } from "../plan/plan.ts";
import { runClocked } from "./clocked/run.ts";
import { Fleet } from "./clocked/v1/fleet.ts";
import { runIdeal } from "./ideal/run.ts";
import { runSite } from "./ideal/site-run.ts";
import type { RunOptions } from "./run-options.ts";

/** Whether anything in the scenario happens in time. */
export function needsClock({ scenario, membership, faults: scripted }: Plan): boolean {
  const { channel = {}, faults = {}, events = [] } = scenario;
  const imperfect = Boolean(channel.loss || channel.duplicate || channel.delayMs);
  const faulty = scripted.length > 0 || Object.values(faults).some(Boolean);
  return imperfect || faulty || events.length > 0 || membership !== "fixed";
}

/** Both kinds of run give the same shares as long as no link times out. */
export function simulate(plan: Plan, options: RunOptions = {}): Result {
  if (needsClock(plan) || options.onSetpoint) return runClocked(new Fleet(plan), options);
  return plan.site ? runSite(plan, plan.site, options) : runIdeal(plan, options);
}
