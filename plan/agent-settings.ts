/** One version 2 agent's settings, cut from the plan. */

import type { FleetSettings, Settings } from "../firmware/settings.ts";
import { CURVE } from "../firmware/sites/offer.ts";
import { DEFAULTS } from "../scenario/scenario.ts";
import { ownScheduleOf } from "./graph/own-schedule.ts";
import { ledgerPlanOf } from "./ledger-plan.ts";
import { meterSettingsOf } from "./meter.ts";
import { largest } from "./numerics/aggregates.ts";
import type { Plan } from "./plan.ts";

/** At this pace an ESP8266's flash lasts ten years; see docs/boards.md. */
export const WEAR_MS = 10_000;

/** The part of `reactMs` that a board may use up. The rest is for timers that ring late. */
const USED_PART = 0.75;
/** A site shares out a higher reading only once it has lasted this long, so that noise moves no payments. */
const STEADY_MS = 5000;
/** At most this part of the meter's timeout goes to sharing out the fallback. */
const EARLY_PART = 0.1;

export function followMsOf({ scenario }: Plan): number {
  return Math.ceil(largest(scenario.agents.map((agent) => agent.followMs ?? DEFAULTS.followMs)));
}

export function reactMsOf({ scenario }: Plan): number {
  return scenario.meter?.reactMs ?? DEFAULTS.reactMs;
}

/**
 * Readings that are added come at different times, so their sum dips when a device starts and peaks when one stops.
 * Half of what `reactMs` has beyond its default goes to riding that out. Waiting out dips makes each peak longer.
 */
function patienceOf(plan: Plan): Pick<FleetSettings, "dipMs" | "riseMs" | "graceMs" | "earlyMs"> {
  const reactMs = reactMsOf(plan);
  const dipMs = Math.floor(Math.max(0, reactMs - DEFAULTS.reactMs) / 2);
  const riseMs = dipMs + Math.max(dipMs, plan.site ? STEADY_MS : 0);
  const graceMs = Math.floor(USED_PART * reactMs) - dipMs;
  const timeoutMs = plan.scenario.meter?.timeoutMs ?? DEFAULTS.meterTimeoutMs;
  return { dipMs, riseMs, graceMs, earlyMs: Math.min(graceMs, Math.floor(EARLY_PART * timeoutMs)) };
}

const made = new WeakMap<Plan, FleetSettings>();

export function fleetSettingsOf(plan: Plan): FleetSettings {
  const known = made.get(plan);
  if (known) return known;
  const { scenario, site } = plan;
  const { totalUnits, lowestSumUnits, wholeParts, isSite, hasMeter, agents } = ledgerPlanOf(plan);
  const { keeper: _keeper, terms: _terms, pullUnits: _pull, releasable: _releasable, ...shared } = plan.fleet;
  const settings: FleetSettings = {
    ...shared,
    ...{ totalUnits, lowestSumUnits, wholeParts, isSite, hasMeter },
    count: agents.length,
    wearMs: Math.ceil(scenario.timing?.wearMs ?? WEAR_MS),
    followMs: followMsOf(plan),
    hasMembership: plan.membership !== "fixed",
    meter: meterSettingsOf(scenario, plan.scale.decimals),
    ...patienceOf(plan),
    rotateMs: site?.rotateMs ?? 0,
    fleetLowestUnits: site && [...plan.lowestUnits],
    marginUnits: plan.marginUnits,
  };
  made.set(plan, settings);
  return settings;
}

/** What an agent keeps of its planned cost: the terms of its gradient, or in a site its offer's curve. */
export function plannedCostTerms({ site, costTerms, costCells }: Plan, index: number): number[] {
  return (
    site?.offers[index].slice(CURVE) ?? [...costTerms.subarray(index * costCells, (index + 1) * costCells)]
  );
}

/** A board on standby may never have been switched on, so it can always be released. */
export function isReleasable({ membership, scenario }: Plan, index: number): boolean {
  return membership === "releasable" || scenario.agents[index].standby === true;
}

export function settingsOf(plan: Plan, index: number): Settings {
  const { graph, site } = plan;
  const { id: _id, onUnits, ...planned } = ledgerPlanOf(plan).agents[index];
  return {
    ...fleetSettingsOf(plan),
    ...planned,
    index,
    onUnits: onUnits || undefined,
    costTerms: plannedCostTerms(plan, index),
    offerHead: site?.offers[index].slice(0, CURVE),
    restMs: site?.restMs[index] ?? 0,
    releasable: isReleasable(plan, index) && planned.neighbors.length > 0,
    gains: planned.neighbors.map((_, place) => plan.gains[graph.firstEnd[index] + place] ?? 0),
    ...ownScheduleOf(plan, index),
  };
}
