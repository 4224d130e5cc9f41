/**
 * A fleet's MQTT topics. Boards appear by their index, which is short and can never be a wildcard, and all
 * that a board writes lies under its own index. Plans never share a topic, except for the plain total.
 */
import { createHash } from "node:crypto";
import type { Plan } from "../plan/plan.ts";

/** The scenario's name as one topic level; without a name, a hash of the agents' ids. */
export function fleetName({ scenario }: Plan): string {
  if (scenario.name === undefined) {
    const ids = JSON.stringify(scenario.agents.map((agent) => agent.id));
    return createHash("sha256").update(ids).digest("hex").slice(0, 6);
  }
  const escapeByte = (byte: number): string => `%${byte.toString(16).padStart(2, "0")}`;
  return scenario.name
    .normalize()
    .replace(/[^\w-]/gu, (text) => [...Buffer.from(text)].map(escapeByte).join(""));
}

export interface Topics {
  /** sumkeep/NAME: the same for every plan of this fleet. */
  fleet: string;
  /** sumkeep/NAME/PLAN */
  base: string;
  /** A new total as a plain decimal; the keeper reads it. */
  total: string;
  link(from: number, to: number): string;
  /** One filter for all that a board reads: its links and its commands. */
  inbox(index: number): string;
  command(index: number): string;
  /** Retained: the board's latest report, packed. */
  report(index: number): string;
  /** Retained: "1" once connected, and "0" as the board's last will. */
  online(index: number): string;
}

export function topicsOf(plan: Plan): Topics {
  const fleet = `sumkeep/${fleetName(plan)}`;
  const base = `${fleet}/${plan.fleet.planId.toString(36)}`;
  return {
    fleet,
    base,
    total: `${fleet}/total`,
    link: (from, to) => `${base}/${from}/${to}`,
    inbox: (index) => `${base}/+/${index}`,
    command: (index) => `${base}/set/${index}`,
    report: (index) => `${base}/${index}/report`,
    online: (index) => `${base}/${index}/online`,
  };
}

/** The size of an MQTT 3.1.1 PUBLISH at QoS 0, on its way to the broker. */
export function publishBytes(topicBytes: number, payloadBytes: number): number {
  const rest = 2 + topicBytes + payloadBytes;
  return 1 + (rest < 128 ? 1 : rest < 16384 ? 2 : 3) + rest;
}
