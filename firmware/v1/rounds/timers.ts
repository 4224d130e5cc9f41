/** When to ask a neighbor again, and when to give up on it. */

import { clamp } from "../../optimizer/integer.ts";
import { WITH_MEMBERSHIP } from "../features.ts";
import { VERSION } from "../ledger/fleet-config.ts";
import type { Agent, Link } from "../state.ts";
import { ASK } from "../wire/status-fields.ts";
import { drop, isLive } from "./rounds.ts";

/** Whether a time has come. If it has not, the agent is woken then. */
export function isDue(agent: Agent, atMs: number): boolean {
  if (agent.nowMs >= atMs) return true;
  agent.wakeMs = Math.min(agent.wakeMs, atMs);
  return false;
}

function wantsAnswer(agent: Agent, link: Link): boolean {
  const behind = !link.joined || link.peerCredited < link.paid || (agent.code >= 0 && link.code < 0);
  return (
    (isLive(link) && (behind || (WITH_MEMBERSHIP && !agent.confirmed))) ||
    link.peerVersion < agent.terms[VERSION] ||
    isDue(agent, link.heardMs + agent.settings.heartbeatMs)
  );
}

/** Drops a link that has been silent too long. An agent without a record waits for ever. */
export function timeOut(agent: Agent, link: Link): void {
  if (link.dropped || link.waitingMs < 0 || !agent.serial) return;
  if (agent.nowMs >= Math.max(link.waitingMs, link.heardMs) + agent.settings.timeoutMs) drop(agent, link);
}

/** The gap between questions grows with the wait, and is longest on a dropped link. */
export function askAgain(agent: Agent, link: Link): void {
  const settings = agent.settings;
  if (!link.dropped && !wantsAnswer(agent, link)) {
    link.waitingMs = -1;
    return;
  }
  if (link.waitingMs < 0) link.waitingMs = agent.nowMs;
  const longestMs = Math.max(settings.retryMs, Math.floor(settings.timeoutMs / 8));
  const gapMs = link.dropped
    ? settings.timeoutMs
    : clamp(Math.floor((link.sentMs - link.waitingMs) / 4), settings.retryMs, longestMs);
  if (isDue(agent, link.sentMs + gapMs)) link.outbox |= ASK;
  if (link.outbox) isDue(agent, agent.nowMs + gapMs);
}
