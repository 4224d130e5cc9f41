/** What comes in. A round frame is dealt with at once; all else only changes the state, and asks for a tick. */

import { isOthers, learn, setLocal } from "./changes.ts";
import { KEY, VALUE } from "./facts.ts";
import { GONE } from "./ledger/membership.ts";
import { hear } from "./meter/meter.ts";
import { offerCode, runRounds } from "./rounds/rounds.ts";
import { beginSession, readHello, sessionKey } from "./rounds/session.ts";
import { readStatus } from "./rounds/status.ts";
import type { Agent, Link } from "./state.ts";
import type { Bytes } from "./wire/packing.ts";
import { bytesToFrame } from "./wire/round-frame.ts";
import { unseal } from "./wire/seal.ts";

/** A command is a fact, whose first cell is 0; or this, the version that the operator saw, and new local settings. */
export const SET_LOCAL = 1;

/** A frame from a neighbor. Anything that is not a valid frame is ignored. */
export function receiveFrame(agent: Agent, link: Link, frame: Bytes, nowMs: number): void {
  agent.nowMs = nowMs;
  if (frame.length === agent.settings.frameBytes) receiveRound(agent, link, bytesToFrame(frame));
  else receiveSealed(agent, link, frame);
}

/** The two kinds, for a caller that can tell them apart and has set `agent.nowMs`. */
export function receiveRound(agent: Agent, link: Link, frame: number): void {
  const settings = agent.settings;
  const code = frame % settings.codes;
  // 0 for the last round's tag, which is a heartbeat; 1 for this round's; 2 for the next.
  const lead =
    ((frame - code) / settings.codes +
      (settings.tags + 1) -
      ((link.firstTag + agent.round) % settings.tags)) %
    settings.tags;
  if (lead > 2 || !link.joined) return;
  link.heardMs = agent.nowMs;
  offerCode(agent, link, lead - 1, code);
  if (lead !== 1) return;
  if (agent.code < 0) agent.wakeMs = 0;
  else if (agent.codesHeard >= agent.peerCount && agent.ready && agent.wakeMs) runRounds(agent);
}

export function receiveSealed(agent: Agent, link: Link, frame: Bytes): void {
  if (!agent.life || agent.nowMs < agent.quietUntilMs) return;
  const port = agent.port;
  let status = link.peerToken && unseal(port, sessionKey(agent, link.peerToken, link.token), frame);
  if (!status && link.callerToken) {
    status = unseal(port, sessionKey(agent, link.callerToken, link.nextToken), frame);
    if (status) beginSession(agent, link, link.callerToken);
  }
  const hello = !status && unseal(port, agent.settings.planId, frame);
  if (status) readStatus(agent, link, status);
  else if (hello) readHello(agent, link, hello[0], hello[1]);
  else return;
  agent.wakeMs = 0;
}

/** An operator's command. A report at once shows the outcome. Anything that is not one for this plan is ignored. */
export function receiveCommand(agent: Agent, bytes: Bytes, nowMs: number): void {
  const fields = unseal(agent.port, agent.settings.planId, bytes);
  if (!fields) return;
  agent.nowMs = nowMs;
  agent.wakeMs = 0;
  agent.reportedMs = -Infinity;
  // Without a record it cannot tell a late release from a new one, and would not wait for a board that has returned.
  if (
    agent.settings.hasMembership &&
    !agent.recorded &&
    !fields[0] &&
    fields[VALUE] === GONE &&
    isOthers(agent.settings, fields)
  )
    return;
  if (fields[0] === 0 && fields[KEY] <= agent.settings.count) learn(agent, fields);
  else if (fields[0] === SET_LOCAL && fields[1] === agent.local[0] && setLocal(agent, fields.slice(2)))
    agent.saveByMs = 0;
}

/** A payload from the meter's topic at this place among its readings. */
export function receiveReading(
  agent: Agent,
  place: number,
  payload: Bytes,
  retained: boolean,
  nowMs: number,
): void {
  if (hear(agent.meter, place, payload, retained, nowMs)) agent.wakeMs = 0;
}
