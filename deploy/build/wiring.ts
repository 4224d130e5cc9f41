/** A board's topics, client id and MQTT timing, cut from the plan. */
import { createHash } from "node:crypto";
import { MIN_LEAF, type Wiring } from "../../firmware/espruino/wiring.ts";
import { clamp } from "../../firmware/optimizer/integer.ts";
import { ENTRY_CELLS } from "../../firmware/v1/ledger/fleet-config.ts";
import type { Plan } from "../../plan/plan.ts";
import type { ResourcesPlan } from "../../plan/resources/plan.ts";
import { topicsOf } from "../../protocol/v1/topics.ts";
import { answerMsOf } from "./client-wiring.ts";

/** A packed field takes at most this, and a frame or command has at most so many besides costs and entries. */
const FIELD_BYTES = 8;
const FIXED_FIELDS = 24;

/** Where a board asks the keeper for a new min. */
export function minRequestOf(plan: Plan, index: number | "+"): string {
  return `${topicsOf(plan).base}/${index}/${MIN_LEAF}`;
}

export function wiringOf(plan: Plan, index: number, readsMinRequests: boolean): Wiring {
  const topics = topicsOf(plan);
  const count = plan.startUnits.length;
  const keepersFilters = readsMinRequests ? [topics.total, minRequestOf(plan, "+")] : [topics.total];
  const pingMs = clamp(plan.fleet.heartbeatMs, 1000, 60_000);
  const answerMs = answerMsOf(plan);
  return {
    ownPrefix: `${topics.base}/${index}/`,
    filters: [topics.inbox(index), ...(index === plan.fleet.keeper ? keepersFilters : [])],
    // Every broker must take an id of up to 23 letters and digits (MQTT 3.1.1, section 3.1.3.1).
    clientId: `sk${createHash("sha256").update(topics.base).digest("hex").slice(0, 12)}${index}`,
    decimals: plan.scale.decimals,
    mostBytes:
      topics.link(count, count).length + FIELD_BYTES * (FIXED_FIELDS + plan.costCells + ENTRY_CELLS * count),
    pingMs,
    answerMs,
    keepAliveS: Math.ceil((pingMs + answerMs) / 1000),
  };
}

/** `mostBytes` also bounds what may wait to be sent, and each resource sends its own frames. */
export function resourcesWiringOf({ resources }: ResourcesPlan, index: number): Wiring {
  const wiring = wiringOf(resources[0], index, false);
  const filters = [`${topicsOf(resources[0]).inbox(index)}/+`];
  return { ...wiring, filters, mostBytes: resources.length * wiring.mostBytes };
}
