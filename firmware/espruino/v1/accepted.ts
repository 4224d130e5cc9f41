import type { Agent } from "../../v1/state.ts";
import { drawLife } from "../hardware.ts";

/** Each time that the broker accepts the board. */
export function onAccepted(agent: Agent): void {
  if (!agent.life) {
    agent.life = drawLife();
    agent.firstTag = agent.life % agent.settings.tags;
    for (const link of agent.links) link.challenge = agent.life;
  }
  // The broker may have lost the retained report.
  agent.unreported = true;
  agent.wakeMs = 0;
}
