/** Sending and reading status frames. */

import { learn } from "../changes.ts";
import { KEY, STAMP } from "../facts.ts";
import { LAP_PARTS, MOST_LAPS, takeLaps } from "../ledger/laps.ts";
import { saveSoon } from "../ledger/payments.ts";
import { TOTAL } from "../optimizer/layout.ts";
import { restartLink } from "../optimizer/optimizer.ts";
import type { Agent, Fact, Link } from "../state.ts";
import { seal } from "../wire/seal.ts";
import * as field from "../wire/status-fields.ts";
import { ANSWER, ASK, MORE, RECORDED } from "../wire/status-fields.ts";
import { refreshAims } from "./aims.ts";
import { enterEpoch, offerCode } from "./rounds.ts";
import { sessionKey } from "./session.ts";

/** Facts in one status, which bounds its size. */
export const MOST_FACTS = 4;

export function sendStatus(agent: Agent, link: Link): void {
  const untold =
    link.toldStamp < agent.stamp ? agent.factLog.filter((fact: Fact) => fact[STAMP] > link.toldStamp) : [];
  // A site's entries do not count as more, since a busy site may never get to their end.
  const flags =
    (link.outbox & (ASK | ANSWER)) |
    (untold.length ? ASK : 0) |
    (untold.some((fact: Fact, at: number) => at >= MOST_FACTS && fact[KEY] <= agent.settings.count)
      ? MORE
      : 0) |
    (agent.recorded ? RECORDED : 0);
  const facts = untold.slice(0, MOST_FACTS);
  link.outbox = 0;
  link.sentMs = agent.nowMs;
  link.sentStamp = facts.length ? facts[facts.length - 1][STAMP] : link.toldStamp;
  if (flags & ASK) link.askedMs = agent.nowMs;
  agent.port.sendFrame(
    link.place,
    seal(agent.port, sessionKey(agent, link.token, link.peerToken), [
      flags,
      agent.epoch,
      agent.round,
      agent.firstTag,
      link.joined ? agent.lastCode : -1,
      link.joined ? agent.code : -1,
      link.heardStamp,
      facts,
      link.generation,
      agent.optimizer.linkRows[link.at + TOTAL],
      link.paid,
      link.credited,
      link.claim,
    ]),
  );
  // A claim is true only of a board that is in debt now.
  link.claim = 0;
}

/** Both counters only ever grow, so a repeat or a late frame does nothing. */
function readLedger(agent: Agent, link: Link, status: number[], laps: number): void {
  // The counters of a neighbor that is a lap behind count that much less.
  const offsetParts = Math.min(0, laps) * LAP_PARTS;
  const paidParts = status[field.PAID] + offsetParts;
  const creditedParts = status[field.CREDITED] + offsetParts;
  const claimParts = status[field.CLAIM] + offsetParts;
  if (laps > 0) takeLaps(link, laps);
  // Before its first round of an epoch is over, no neighbor can have recovered on this board's word in it.
  const epoch = status[field.EPOCH];
  if (!agent.recorded && epoch >= agent.epoch + (agent.round ? 1 : 0) && claimParts > link.paid) {
    link.paid = claimParts;
    enterEpoch(agent, epoch + 1);
  }
  if (paidParts > link.credited || creditedParts > link.paid) {
    link.credited = Math.max(link.credited, paidParts);
    link.paid = Math.max(link.paid, creditedParts);
    saveSoon(agent);
    if (agent.settings.isSite ? !link.inTree : !link.live) refreshAims(agent);
  }
  link.peerCredited = Math.max(link.peerCredited, creditedParts);
}

/** Boards without a record run their rounds apart from those with one. */
export function isFit(agent: Agent, link: Link): boolean {
  return link.known && !link.closed && link.peerRecorded === agent.recorded;
}

export function revive(agent: Agent, link: Link, leastEpoch: number): void {
  link.live = true;
  enterEpoch(agent, Math.max(leastEpoch, agent.epoch + 1));
  refreshAims(agent);
}

function readRounds(agent: Agent, link: Link, status: number[]): void {
  const epoch = status[field.EPOCH];
  const totalUnits = 0 - status[field.LINK_TOTAL];
  const ownUnits = agent.optimizer.linkRows[link.at + TOTAL];
  if (!link.live && isFit(agent, link)) revive(agent, link, epoch);
  if (epoch > agent.epoch) enterEpoch(agent, epoch);
  if (!link.joined && link.live && !isFit(agent, link)) {
    link.live = false;
    if (!agent.epoch) enterEpoch(agent, 1);
    refreshAims(agent);
  }
  if (!link.live || epoch < agent.epoch) return;
  const roundsAhead = status[field.ROUND] - agent.round;
  if (!link.joined) {
    // Any total that both ends hold keeps the sum. They take that of the end with the lower index.
    restartLink(agent.optimizer, 0, link.at, agent.settings.index < link.neighbor ? ownUnits : totalUnits);
    link.joined = true;
    link.firstTag = status[field.FIRST_TAG];
    agent.unreported = true;
  } else if (agent.round && !roundsAhead && totalUnits !== ownUnits) {
    // Only a damaged round frame, or one later than `quietMs`, can have done this.
    enterEpoch(agent, epoch + 1);
    return;
  }
  offerCode(agent, link, roundsAhead - 1, status[field.LAST_CODE]);
  offerCode(agent, link, roundsAhead, status[field.CODE]);
}

export function readStatus(agent: Agent, link: Link, status: number[]): void {
  const flags = status[field.FLAGS];
  link.heardMs = agent.nowMs;
  link.toldStamp = Math.max(link.toldStamp, status[field.HEARD_STAMP]);
  if (flags & RECORDED) link.peerRecorded = true;
  if (flags & ASK) link.outbox |= ANSWER;
  // A frame that is repeated long after says nothing of the link's speed.
  if (flags & ANSWER)
    link.tripMs = Math.ceil(
      (link.tripMs + Math.min(agent.nowMs - link.askedMs, agent.settings.timeoutMs)) / 2,
    );
  for (const fact of status[field.FACTS] as unknown as Fact[]) {
    // The neighbor need not be told what it has just said.
    const isTold = link.toldStamp === agent.stamp;
    link.heardStamp = Math.max(link.heardStamp, fact[STAMP]);
    learn(agent, fact);
    if (agent.settings.hasMembership && !link.peerToken) return;
    if (isTold) link.toldStamp = agent.stamp;
  }
  // Parts are taken only with all the facts that say what they are worth. A later status will carry them again.
  if (flags & MORE) return;
  const laps = status[field.GENERATION] - link.generation;
  if (!link.closed && (!agent.settings.hasMembership || Math.abs(laps) < MOST_LAPS)) {
    if (!link.known) agent.unreported = true;
    link.known = true;
    readLedger(agent, link, status, laps);
  }
  // A board is released only after all its neighbors have stored that, and this one has told all that it knows.
  if (link.known && link.peerRecorded && !agent.confirmed) {
    agent.confirmed = true;
    refreshAims(agent);
  }
  if (link.known) readRounds(agent, link, status);
}
