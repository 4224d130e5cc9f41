/**
 * Lockstep. An agent finishes a round when it has a code from each live link. It starts the next if it is
 * still moving or a neighbor has started it, so a fleet runs exactly the rounds that a central loop would
 * run, and then falls silent.
 */

import { TOTAL } from "../../optimizer/layout.ts";
import { restartLink, speak } from "../../optimizer/optimizer.ts";
import { codeOf, frameOf, frameToBytes, tagOf } from "../../wire/round-frame.ts";
import { WITH_MEMBERSHIP } from "../features.ts";
import type { Agent, Link } from "../state.ts";
import { sendReport } from "../wire/report.ts";
import { ASK } from "../wire/status-fields.ts";

/** Every agent reports at these rounds, so that an audit has shares of the same round to add up. */
export const ROUNDS_PER_REPORT = 32;

export function isLive(link: Link): boolean {
  return !link.dropped && !(WITH_MEMBERSHIP && link.closed);
}

export function drop(agent: Agent, link: Link): void {
  link.dropped = true;
  agent.unreported = true;
}

/**
 * Restarts the rounds. A link cannot simply resume: around a cycle of links that have run different numbers
 * of rounds, agents would wait for each other, or wake each other, for ever.
 */
export function enterEpoch(agent: Agent, epoch: number): void {
  // Tags run on, with a gap, so that a late frame of the last epoch is not taken for one of this.
  agent.firstTag = (agent.firstTag + agent.round + 3) % agent.settings.tags;
  agent.epoch = epoch;
  agent.round = 0;
  agent.code = -1;
  agent.lastCode = -1;
  agent.optimizer.moving = true;
  agent.unreported = true;
  for (const link of agent.links) {
    link.joined = false;
    link.sequence = 0;
    link.code = -1;
    link.nextCode = -1;
    if (isLive(link)) link.outbox |= ASK;
  }
}

/** Any total that both ends hold keeps the sum. They take that of the end with the lower index. */
export function join(agent: Agent, link: Link, peersTotalUnits: number, peerTag: number): void {
  const leads = agent.settings.index < agent.settings.neighbors[link.place];
  restartLink(
    agent.optimizer,
    0,
    link.at,
    leads ? agent.optimizer.linkRows[link.at + TOTAL] : peersTotalUnits,
  );
  link.joined = true;
  link.peerTag = peerTag;
  agent.unreported = true;
}

/** Keeps a neighbor's code if it is for this round or the next; a neighbor is never further ahead. */
export function offerCode(agent: Agent, link: Link, roundsAhead: number, code: number): void {
  if (code < 0 || code > agent.settings.mostCode) return;
  if (roundsAhead === 0 && link.code < 0) link.code = code;
  else if (roundsAhead === 1 && link.nextCode < 0) link.nextCode = code;
  else return;
  link.heardMs = agent.nowMs;
}

export function readRoundFrame(agent: Agent, link: Link, frame: number): void {
  if (!isLive(link) || !link.joined) return;
  const settings = agent.settings;
  const expected = (link.peerTag + link.sequence) % settings.tags;
  offerCode(
    agent,
    link,
    (tagOf(settings, frame) - expected + settings.tags) % settings.tags,
    codeOf(settings, frame),
  );
}

/** Starts or finishes a round if it can, and says whether it did. */
export function advance(agent: Agent): boolean {
  let live = 0;
  let heard = 0;
  for (const link of agent.links) {
    if (isLive(link)) {
      if (!link.joined) return false;
      live++;
      if (link.code >= 0) heard++;
    }
  }
  if (!live) return false;
  if (agent.code < 0) {
    if (!agent.optimizer.moving && !heard) return false;
    if (agent.parts.mayStart && !agent.parts.mayStart(agent)) return false;
    startRound(agent);
  } else {
    if (heard < live) return false;
    finishRound(agent);
  }
  return true;
}

function startRound(agent: Agent): void {
  const settings = agent.settings;
  agent.optimizer.moving = false;
  agent.optimizer.round = agent.round;
  agent.code = speak(agent.optimizer, 0);
  const frame = frameToBytes(
    settings,
    frameOf(settings, (agent.firstTag + agent.round) % settings.tags, agent.code),
  );
  for (const link of agent.links) {
    if (isLive(link)) {
      link.sentMs = agent.nowMs;
      link.waitingMs = -1;
      agent.port.sendFrame(link.place, frame);
    }
  }
}

function finishRound(agent: Agent): void {
  for (const link of agent.links) {
    if (isLive(link)) {
      agent.parts.exchange(agent.optimizer, 0, link.at, link.code);
      link.sequence++;
      link.code = link.nextCode;
      link.nextCode = -1;
    }
  }
  agent.round++;
  agent.lastCode = agent.code;
  agent.code = -1;
  agent.unreported = true;
  if (agent.round % ROUNDS_PER_REPORT === 0 || !agent.settings.reportMs) sendReport(agent);
}
