/** From a plan to what a log opens with. A log is never planned again, and the live audit runs from this form too. */
import { newsDueMs } from "../../firmware/wire/report.ts";
import { fleetSettingsOf, isReleasable, reactMsOf } from "../../plan/agent-settings.ts";
import { ledgerPlanOf } from "../../plan/ledger-plan.ts";
import type { Plan } from "../../plan/plan.ts";
import { DEFAULTS } from "../../scenario/scenario.ts";
import type { FleetSetup, KeeperSetup, Patience, Promised } from "./entry.ts";
import { toLogged } from "./v1/logged-plan.ts";

function patienceOf({ fleet }: Plan): Patience {
  return { staleMs: fleet.heartbeatMs + fleet.timeoutMs, lateMs: fleet.quietMs };
}

function promisedBy({ graph, soft }: Plan): Promised {
  return { sumOnly: graph.schedule?.directed ? "a directed graph" : soft && `a ${soft.type}` };
}

export function fleetSetupOf(plan: Plan): FleetSetup {
  return {
    version: 2,
    plan: { ...ledgerPlanOf(plan), ...promisedBy(plan) },
    ...patienceOf(plan),
    newsMs: Math.ceil(newsDueMs(fleetSettingsOf(plan), 0, Infinity)),
    followMs: plan.scenario.agents.map((agent) => agent.followMs ?? DEFAULTS.followMs),
    reactMs: reactMsOf(plan),
    releasable: [...plan.startUnits.keys()].filter((index) => isReleasable(plan, index)),
    meter: fleetSettingsOf(plan).meter,
  };
}

export function keeperSetupOf(plan: Plan): KeeperSetup {
  return { version: 1, plan: { ...toLogged(plan), ...promisedBy(plan) }, ...patienceOf(plan) };
}
