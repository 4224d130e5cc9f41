/**
 * A link is up while its ends share a session: a token from each, which together key every status. An end takes each
 * token once, and only from a frame that proves to know its own next one. So when a wiped board has been told its
 * counters, no late frame from its former life can still be credited.
 */
import type { Agent, Link } from "../state.ts";
import { seal } from "../wire/seal.ts";
import { TELL } from "../wire/status-fields.ts";
import { refreshAims } from "./aims.ts";
import { enterEpoch } from "./rounds.ts";

/** A session that has lasted this long clears the neighbor's name, and no probation is longer. */
const STEADY_MS = 600000;

export function sessionKey(agent: Agent, senderToken: number, receiverToken: number): string {
  return `${agent.settings.planId},${senderToken},${receiverToken}`;
}

/** A hello that echoes nothing asks for a session, and one that echoes the asker's token offers it. */
export function sendHello(agent: Agent, link: Link, echo: number): void {
  link.sentMs = agent.nowMs;
  agent.port.sendFrame(link.place, seal(agent.port, agent.settings.planId, [link.nextToken, echo]));
}

/** The rounds go on without the link. An agent without a record cannot, and starts them again. */
export function endSession(agent: Agent, link: Link): void {
  const restarts = !agent.recorded && (link.known || link.closed || !link.live);
  if (link.peerToken && agent.recorded) {
    link.probationMs =
      agent.nowMs - link.steadyMs > STEADY_MS ? 0 : Math.min(STEADY_MS, 2 * link.probationMs + 100);
  }
  link.helloToken = 0;
  link.peerToken = 0;
  link.known = false;
  link.peerRecorded = false;
  link.peerCredited = 0;
  link.sentStamp = 0;
  link.toldStamp = 0;
  link.heardStamp = 0;
  link.outbox = 0;
  link.joined = false;
  link.live = !agent.recorded && !link.closed;
  if (restarts) enterEpoch(agent, agent.epoch + 1);
  refreshAims(agent);
}

export function beginSession(agent: Agent, link: Link, peerToken: number): void {
  if (link.peerToken) endSession(agent, link);
  link.token = link.nextToken++;
  link.peerToken = peerToken;
  link.callerToken = 0;
  link.heardMs = agent.nowMs;
  link.steadyMs = agent.nowMs;
  link.waitingMs = -1;
  link.outbox = TELL;
}

/**
 * Each session that ends soon doubles the time for which the neighbor must keep to one token before it gets the next.
 * So one that boots again and again is left out, and costs no more flash; and one that has healed is soon let in.
 */
export function readHello(agent: Agent, link: Link, token: number, echo: number): void {
  if (echo ? echo !== link.nextToken : token === link.peerToken) return;
  // The neighbor has booted, or has given the link up.
  if (link.peerToken) endSession(agent, link);
  if (token !== link.helloToken) link.steadyMs = agent.nowMs;
  link.helloToken = token;
  if (agent.nowMs < link.steadyMs + link.probationMs) return;
  if (echo) beginSession(agent, link, token);
  else {
    link.callerToken = token;
    // Asking begins afresh, unless rounds wait for the link: a neighbor that cannot hear would hold them up for ever.
    if (!(link.live && agent.recorded)) link.waitingMs = agent.nowMs;
    sendHello(agent, link, token);
  }
}
