/**
 * Lockstep. An agent finishes a round when it has a code from each live link. It starts the next if it is still
 * moving or a neighbor has started it, so a fleet runs exactly the rounds that a central loop would run, and then
 * falls silent. This file is all that a round costs a board.
 */

import { roundsToRecover } from "../ledger/recovery.ts";
import { updateSetpoint } from "../ledger/setpoint.ts";
import { speak } from "../optimizer/optimizer.ts";
import type { Agent, Link } from "../state.ts";
import { sendReport } from "../wire/report.ts";
import { frameToBytes } from "../wire/round-frame.ts";
import { TELL } from "../wire/status-fields.ts";

/**
 * Restarts the rounds. A link cannot simply resume: around a cycle of links that have run different numbers of
 * rounds, agents would wait for each other, or wake each other, for ever.
 */
export function enterEpoch(agent: Agent, epoch: number): void {
  // Tags run on, with a gap, so that a late frame of the last epoch is not taken for one of this.
  agent.firstTag = (agent.firstTag + agent.round + 3) % agent.settings.tags;
  agent.epoch = epoch;
  agent.round = 0;
  agent.code = -1;
  agent.lastCode = -1;
  agent.optimizer.moving = true;
  agent.wakeMs = 0;
  agent.unreported = true;
  for (const link of agent.links) {
    link.joined = false;
    link.code = -1;
    link.nextCode = -1;
    if (link.live && link.peerToken) link.outbox |= TELL;
  }
}

/** Keeps a neighbor's code if it is for this round or the next; a neighbor is never further ahead. */
export function offerCode(agent: Agent, link: Link, roundsAhead: number, code: number): void {
  if (code < 0 || code > agent.settings.mostCode) return;
  if (roundsAhead === 0 && link.code < 0) {
    link.code = code;
    agent.codesHeard++;
  } else if (roundsAhead === 1 && link.nextCode < 0) link.nextCode = code;
}

/** At rest, the last round's frame goes out again as the heartbeat. */
export function broadcast(agent: Agent, round: number, code: number): void {
  const settings = agent.settings;
  agent.broadcastMs = agent.nowMs;
  agent.port.broadcast(
    frameToBytes(settings, ((agent.firstTag + round) % settings.tags) * settings.codes + code),
  );
}

function startRound(agent: Agent): void {
  const optimizer = agent.optimizer;
  optimizer.moving = !agent.recorded && agent.round + 1 < roundsToRecover(agent);
  optimizer.round = agent.round;
  agent.code = agent.settings.isSite ? 0 : speak(optimizer, 0);
  broadcast(agent, agent.round, agent.code);
}

function finishRound(agent: Agent): void {
  agent.codesHeard = 0;
  for (const link of agent.peers) {
    if (!agent.settings.isSite) agent.parts.exchange(agent.optimizer, 0, link.at, link.code);
    link.code = link.nextCode;
    if (link.code >= 0) {
      link.nextCode = -1;
      agent.codesHeard++;
    }
  }
  agent.round++;
  agent.lastCode = agent.code;
  agent.code = -1;
}

/** Runs rounds for as long as it can. An agent that has recovered, or come to rest, then has work for a tick. */
export function runRounds(agent: Agent): void {
  for (;;) {
    if (agent.code < 0 && (agent.optimizer.moving || agent.codesHeard)) startRound(agent);
    if (agent.code < 0 || agent.codesHeard < agent.peerCount) return;
    finishRound(agent);
    // Only the simulator asks for every round.
    if (!agent.settings.reportMs) {
      updateSetpoint(agent);
      sendReport(agent, true);
    }
    if (!agent.recorded && agent.round >= roundsToRecover(agent)) agent.wakeMs = 0;
    if (!agent.optimizer.moving && !agent.codesHeard) {
      agent.unreported = true;
      agent.wakeMs = Math.min(agent.wakeMs, agent.nowMs + 1);
    }
  }
}
