import type { Agent } from "../state.ts";

/** What the board has really been paid, with its start. */
export function holding(agent: Agent): number {
  let units = agent.baseUnits;
  for (const link of agent.links) units += link.credited - link.paid;
  return units;
}
