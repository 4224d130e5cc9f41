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
  const restarts = !agent.recorded && (link.known || link.closed);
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
  link.waitingMs = -1;
  link.outbox = TELL;
}

export function readHello(agent: Agent, link: Link, token: number, echo: number): void {
  if (echo === link.nextToken) beginSession(agent, link, token);
  else if (!echo && token !== link.peerToken) {
    // The neighbor has booted, or has given the link up.
    if (link.peerToken) endSession(agent, link);
    link.callerToken = token;
    link.waitingMs = agent.nowMs;
    sendHello(agent, link, token);
  }
}
