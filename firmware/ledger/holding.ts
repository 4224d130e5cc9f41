/**
 * The ledger counts parts of the room, which is the total less all the agents' lowest. The parts add up to the same
 * whole for ever, so a new total needs no payment and no approval: each board scales what it holds.
 */
import type { Agent } from "../state.ts";

export function holding(agent: Agent): number {
  let parts = agent.settings.startParts;
  for (const link of agent.links) parts += link.credited - link.paid;
  return parts;
}

/** What one part is worth under a total, in units. Under the planned total of a fleet that runs rounds, it is 1. */
export function worthUnder(agent: Agent, totalUnits: number): number {
  return Math.max(0, totalUnits - agent.settings.lowestSumUnits) / agent.settings.wholeParts;
}

/**
 * What a board that holds these parts may use. Thirds never come to exactly a third, so it rounds up from just short
 * of a unit. The whole fleet gains less than one unit by that, and so its sum of whole units stays within the total.
 */
export function usableUnits(lowestUnits: number, parts: number, worth: number, count: number): number {
  return lowestUnits + Math.floor(Math.max(0, parts) * worth + 1 / (2 * count));
}
