/** Sending and reading status frames. */

import { TOTAL } from "../../optimizer/layout.ts";
import { FORMAT, pack } from "../../wire/packing.ts";
import { WITH_MEMBERSHIP } from "../features.ts";
import { adoptTerms } from "../ledger/changes.ts";
import { ENTRIES, standingOf, VERSION } from "../ledger/fleet-config.ts";
import { changeMs, commit, readCounters } from "../ledger/ledger.ts";
import { confirm, mayTell } from "../ledger/membership.ts";
import type { Agent, Link } from "../state.ts";
import * as field from "../wire/status-fields.ts";
import { ANSWER, ASK, BESIDE_RECORD, CLOSED, CONFIRMED, HELD } from "../wire/status-fields.ts";
import { drop, enterEpoch, isLive, join, offerCode } from "./rounds.ts";

/** A neighbor that has run for this long is forgiven its reboots. */
const STEADY_MS = 600000;

function send(agent: Agent, link: Link, rest: number[]): void {
  link.sentMs = agent.nowMs;
  agent.port.sendFrame(
    link.place,
    pack([FORMAT, agent.settings.planId, agent.life, link.peerLife].concat(rest)),
  );
}

export function sendStatus(agent: Agent, link: Link): void {
  const closed = WITH_MEMBERSHIP && link.closed;
  const flags = link.outbox | agent.besideRecord | (agent.confirmed ? CONFIRMED : 0) | (closed ? CLOSED : 0);
  const live = isLive(link) && link.joined;
  const version = agent.terms[VERSION];
  const tellsTerms = link.peerVersion < version && (!WITH_MEMBERSHIP || mayTell(agent, link));
  link.outbox = 0;
  send(
    agent,
    link,
    link.peerLife
      ? [
          0,
          0,
          flags,
          agent.depth,
          agent.epoch,
          link.sequence,
          agent.firstTag,
          agent.optimizer.linkRows[link.at + TOTAL],
          live ? agent.lastCode : -1,
          live ? agent.code : -1,
          link.paid,
          link.credited,
        ].concat(tellsTerms ? agent.terms : [version])
      : [link.challenge, 0],
  );
}

/**
 * A link believes one life of its neighbor at a time, and takes a new one only when that echoes a challenge
 * which no earlier life can have seen. So once a wiped board has been told its counters, no late frame from
 * its former life can still be credited. Returns whether the frame passes between the two bound lives.
 */
function shakeHands(agent: Agent, link: Link, status: number[]): boolean {
  if (status[field.LIFE] !== link.peerLife && status[field.ECHO] === link.challenge) {
    // Each return to the rounds stirs the fleet, and costs flash writes. So a neighbor that keeps rebooting must stay
    // up twice as long each time before it is let back in.
    if (agent.serial && link.peerLife && !link.dropped) {
      link.holdMs = agent.nowMs - link.metMs < STEADY_MS ? 2 * link.holdMs + agent.settings.retryMs : 0;
      drop(agent, link);
    }
    link.metMs = agent.nowMs;
    link.challenge++;
    link.peerLife = status[field.LIFE];
    link.peerDepth = -1;
    link.peerVersion = 0;
    link.peerCredited = 0;
    link.joined = false;
  }
  if (status[field.LIFE] === link.peerLife && status[field.PEER_LIFE] === agent.life) return true;
  send(agent, link, [link.challenge, status[field.CHALLENGE]]);
  return false;
}

/** Counters are read only under equal terms, so no payment crosses a change unnoticed. */
function readLedger(agent: Agent, link: Link, status: number[]): void {
  const version = status[field.TERMS];
  link.peerVersion = Math.max(link.peerVersion, version);
  if (
    version > agent.terms[VERSION] &&
    status.length >= field.TERMS + ENTRIES &&
    agent.nowMs >= changeMs(agent)
  ) {
    adoptTerms(agent, status.slice(field.TERMS));
    if (agent.serial) commit(agent);
    // The count starts again: a board that was solvent under the old terms may be in debt under these.
    else for (const other of agent.links) if (other.peerDepth < Infinity) other.peerDepth = -1;
  }
  if (version !== agent.terms[VERSION]) return;
  const hasRecord = status[field.EPOCH];
  if (WITH_MEMBERSHIP) {
    // A neighbor that is gone is not asked before a release, so its word confirms nothing.
    if (hasRecord && !link.closed) confirm(agent);
    // One that is not confirmed may have been released long ago, and one without a record may have forgotten a join.
    const isSure = hasRecord && status[field.FLAGS] & CONFIRMED;
    if (isSure && !standingOf(agent.terms, agent.settings.neighbors[link.place])) agent.termsAttested = true;
    if (link.closed && agent.serial) return;
  }
  // A neighbor that stores its record as this one watches has finished the same count, and so bars no way.
  if (!agent.serial)
    agent.besideRecord |=
      hasRecord && link.peerDepth < 0 ? BESIDE_RECORD : status[field.FLAGS] & BESIDE_RECORD;
  const neverCounts = WITH_MEMBERSHIP && link.closed && !(status[field.FLAGS] & CLOSED);
  link.peerDepth = hasRecord || neverCounts ? Infinity : Math.max(link.peerDepth, status[field.DEPTH], 0);
  readCounters(agent, link, status[field.PAID], status[field.CREDITED]);
}

function readRounds(agent: Agent, link: Link, status: number[]): void {
  const epoch = status[field.EPOCH];
  const closed = WITH_MEMBERSHIP && link.closed;
  // A neighbor without a record runs no rounds, so to an agent that does, it is as good as silent.
  if (status[field.FLAGS] & ANSWER && (epoch || !agent.epoch)) {
    link.heardMs = agent.nowMs;
    if (link.dropped) {
      link.dropped = false;
      agent.unreported = true;
      if (!closed) enterEpoch(agent, Math.max(epoch, agent.epoch + 1));
    }
  }
  if (!agent.epoch || closed) return;
  if (epoch > agent.epoch) enterEpoch(agent, epoch);
  if (epoch < agent.epoch || link.dropped) return;

  const sequence = status[field.SEQUENCE];
  const totalUnits = 0 - status[field.LINK_TOTAL];
  if (!link.joined) join(agent, link, totalUnits, status[field.FIRST_TAG]);
  if (sequence && sequence === link.sequence && totalUnits !== agent.optimizer.linkRows[link.at + TOTAL]) {
    // Only a damaged usual frame, or one later than `quietMs`, can have done this. A new epoch mends it.
    enterEpoch(agent, epoch + 1);
    return;
  }
  offerCode(agent, link, sequence - 1 - link.sequence, status[field.LAST_CODE]);
  offerCode(agent, link, sequence - link.sequence, status[field.CODE]);
}

export function readStatus(agent: Agent, link: Link, status: number[]): void {
  if (status[0] !== FORMAT || status[1] !== agent.settings.planId || status.length < field.FLAGS) return;
  if (!shakeHands(agent, link, status)) return;
  if (status.length <= field.TERMS) {
    link.outbox |= ASK;
    return;
  }
  readLedger(agent, link, status);
  if (agent.nowMs < link.metMs + link.holdMs) {
    if (status[field.FLAGS] & ASK) link.outbox |= HELD;
    return;
  }
  readRounds(agent, link, status);
  // On a dropped link, ask back: an answer brings the link in without waiting for the next probe.
  if (status[field.FLAGS] & ASK) link.outbox |= link.dropped && status[field.EPOCH] ? ANSWER | ASK : ANSWER;
}
