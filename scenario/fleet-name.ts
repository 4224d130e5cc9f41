import { createHash } from "node:crypto";
import type { Scenario } from "./scenario.ts";

/** The scenario's name as one topic level; without a name, a hash of the agents' ids. */
export function fleetName(scenario: Scenario): string {
  if (scenario.name === undefined) {
    const ids = JSON.stringify(scenario.agents.map((agent) => agent.id));
    return createHash("sha256").update(ids).digest("hex").slice(0, 6);
  }
  const escapeByte = (byte: number): string => `%${byte.toString(16).padStart(2, "0")}`;
  return scenario.name
    .normalize()
    .replace(/[^\w-]/gu, (text) => [...Buffer.from(text)].map(escapeByte).join(""));
}

/** All of a fleet's own topics lie under this one. */
export function fleetTopic(scenario: Scenario): string {
  return `sumkeep/${fleetName(scenario)}`;
}

/** Home Assistant's discovery allows only [a-zA-Z0-9_-] in an id. Different texts get different keys. */
export function discoveryKeyOf(text: string): string {
  return text.replace(/[^a-zA-Z0-9-]/gu, (mark) => Buffer.from(mark).toString("hex").replace(/../g, "_$&"));
}

/** The fleet's level in Home Assistant's discovery topics. */
export function discoveryNodeOf(scenario: Scenario): string {
  return `sumkeep-${discoveryKeyOf(fleetName(scenario))}`;
}
