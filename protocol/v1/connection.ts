/** What a version 1 board says to its broker when it connects. */
import { createHash } from "node:crypto";
import { clamp } from "../../firmware/optimizer/integer.ts";
import type { Plan } from "../../plan/plan.ts";
import type { Connection } from "../connection.ts";
import { topicsOf } from "./topics.ts";

export function connectionOf(plan: Plan, index: number, readsMinRequests: boolean): Connection {
  const topics = topicsOf(plan);
  const keepersFilters = readsMinRequests ? [topics.total, `${topics.base}/+/min`] : [topics.total];
  return {
    // Every broker must take an id of up to 23 letters and digits (MQTT 3.1.1, section 3.1.3.1).
    clientId: `sk${createHash("sha256").update(topics.base).digest("hex").slice(0, 12)}${index}`,
    keepAliveS: clamp(Math.ceil(plan.fleet.heartbeatMs / 1000), 1, 60),
    online: topics.online(index),
    filters: [topics.inbox(index), ...(index === plan.fleet.keeper ? keepersFilters : [])],
  };
}
