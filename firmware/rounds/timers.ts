/** When to ask a neighbor again, and when to give up on it. Both follow the round trips that a link has shown. */
import { isAnswering } from "../ledger/payments.ts";
import type { Agent, Link } from "../state.ts";
import { isDue } from "../time.ts";
import { ASK } from "../wire/status-fields.ts";
import { endSession, sendHello } from "./session.ts";
import { sendStatus } from "./status.ts";

/**
 * An answer is timed from the latest question, so one that takes longer than the gap looks like half the gap, on
 * average. With a factor above 2 the gap still grows until it is the longer.
 */
function firstGapMs(agent: Agent, link: Link): number {
  return Math.max(agent.settings.retryMs, 3 * link.tripMs);
}

export function timeOut(agent: Agent, link: Link): void {
  if (link.waitingMs < 0 || !(link.peerToken || (link.live && agent.recorded))) return;
  const patienceMs = Math.max(agent.settings.timeoutMs, 8 * firstGapMs(agent, link));
  if (isDue(agent, Math.max(link.waitingMs, link.heardMs) + patienceMs)) endSession(agent, link);
}

/** Sends what is due on a link. The gap between questions grows with the wait, and is longest while it is down. */
export function serve(agent: Agent, link: Link): void {
  const settings = agent.settings;
  const leastMs = firstGapMs(agent, link);
  const isUrgent =
    !link.peerToken ||
    link.toldStamp < agent.stamp ||
    (!link.closed && (!link.known || link.peerCredited < link.paid)) ||
    (link.live && !link.joined) ||
    (!isAnswering(agent, link) && isDue(agent, link.owedMs)) ||
    isDue(agent, link.heardMs + settings.heartbeatMs + 2 * leastMs);
  const lacksCode = link.live && agent.code >= 0 && link.code < 0;
  // New facts go out at once, unless others are still on their way.
  if (link.peerToken && link.toldStamp < agent.stamp && link.sentStamp <= link.toldStamp) link.outbox |= ASK;
  if (isUrgent || lacksCode) {
    const sinceMs = isUrgent ? link.waitingMs : Math.max(link.waitingMs, agent.broadcastMs);
    const lastMs = isUrgent ? link.sentMs : Math.max(link.sentMs, agent.broadcastMs);
    const longestMs = link.peerToken ? settings.timeoutMs / 16 : settings.timeoutMs;
    const gapMs = Math.ceil(Math.max(leastMs, sinceMs < 0 ? 0 : Math.min(longestMs, (lastMs - sinceMs) / 4)));
    if (link.waitingMs < 0) link.waitingMs = agent.nowMs;
    if (!link.outbox && isDue(agent, lastMs + gapMs)) link.outbox = ASK;
    if (link.outbox) isDue(agent, agent.nowMs + gapMs);
  } else link.waitingMs = -1;
  if (link.outbox && link.peerToken) sendStatus(agent, link);
  else if (link.outbox) {
    link.outbox = 0;
    sendHello(agent, link, 0);
  }
}
