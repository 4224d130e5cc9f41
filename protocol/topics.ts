/**
 * A version 2 fleet's topics. Every frame pays for its topic, so they begin with the plan's id alone, which is a hash
 * of the fleet's name too. Boards appear by their index, and all that a board writes lies under its own.
 */
import type { Plan } from "../plan/plan.ts";
import { type Topics as NamedTopics, topicsOf as namedTopicsOf } from "./v1/topics.ts";

export interface Topics
  extends Pick<NamedTopics, "fleet" | "base" | "link" | "inbox" | "command" | "report" | "online"> {
  /** A board's round frames and heartbeats, to which each of its neighbors subscribes. */
  broadcast(index: number): string;
}

export const REPORT_LEAF = "r";
export const COMMAND_LEVEL = "s";

/** The id's 30 bits as five characters of base64url. */
export function baseOf(planId: number): string {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(planId * 4);
  return bytes.toString("base64url").slice(0, 5);
}

/** `online` stays under the fleet's name, where a gateway finds boards that run another plan. */
export function topicsOf(plan: Plan): Topics {
  const { fleet, online } = namedTopicsOf(plan);
  const base = baseOf(plan.fleet.planId);
  return {
    fleet,
    base,
    online,
    broadcast: (index) => `${base}/${index}`,
    link: (from, to) => `${base}/${from}/${to}`,
    inbox: (index) => `${base}/+/${index}`,
    command: (index) => `${base}/${COMMAND_LEVEL}/${index}`,
    report: (index) => `${base}/${index}/${REPORT_LEAF}`,
  };
}
