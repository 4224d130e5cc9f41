import type { Agent } from "./state.ts";

/** Whether a time has come. If it has not, the agent is woken then. */
export function isDue(agent: Agent, atMs: number): boolean {
  if (agent.nowMs >= atMs) return true;
  if (atMs < agent.wakeMs) agent.wakeMs = atMs;
  return false;
}

/**
 * The least that a value has been in the last `spanMs`, given what it is now. The window holds [value, since when
 * it has been at least that] for each value that may yet be the least, so both rise from its start to its end.
 */
export function leastOver(agent: Agent, window: number[], value: number, spanMs: number): number {
  let sinceMs = agent.nowMs;
  while (window[window.length - 2] >= value) {
    sinceMs = window.pop() as number;
    window.pop();
  }
  window.push(value, sinceMs);
  while (window.length > 2 && isDue(agent, window[3] + spanMs)) window.splice(0, 2);
  return window[0];
}
