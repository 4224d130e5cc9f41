import type { Agent } from "../state.ts";

/** What the board has really been paid, with its start. */
export function holding(agent: Agent): number {
  let units = agent.baseUnits;
  for (const link of agent.links) units += link.credited - link.paid;
  return units;
}

/** A min can be granted after the max has fallen below it. The board then keeps only its max. */
export function leastOf(agent: Agent): number {
  return Math.min(agent.minUnits, agent.local[1]);
}
