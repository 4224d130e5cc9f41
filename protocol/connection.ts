/** What a version 2 board says to its broker when it connects. */
import { clamp } from "../firmware/optimizer/integer.ts";
import { neighborsOf } from "../plan/graph/graph.ts";
import { readingsOf } from "../plan/meter.ts";
import type { Plan } from "../plan/plan.ts";
import { topicsOf } from "./topics.ts";

export interface Connection {
  clientId: string;
  /** A Node agent pings this often. */
  keepAliveS: number;
  /** Retained: "1" once connected, and "0" as the last will. */
  online: string;
  /** All of them go in one SUBSCRIBE. */
  filters: string[];
}

/** By place. Several readings may share a topic. */
export function meterTopicsOf({ scenario }: Pick<Plan, "scenario">): string[] {
  return scenario.meter ? readingsOf(scenario.meter).map(({ topic }) => topic) : [];
}

export function connectionOf(plan: Plan, index: number): Connection {
  const topics = topicsOf(plan);
  return {
    // Every broker must take an id of up to 23 letters and digits (MQTT 3.1.1, section 3.1.3.1).
    clientId: `sk${plan.fleet.planId.toString(36)}B${index}`,
    keepAliveS: clamp(Math.ceil(plan.fleet.heartbeatMs / 1000), 1, 60),
    online: topics.online(index),
    filters: [
      topics.inbox(index),
      ...neighborsOf(plan.graph, index).map(topics.broadcast),
      ...new Set(meterTopicsOf(plan)),
    ],
  };
}
