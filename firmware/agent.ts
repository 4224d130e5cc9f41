import { followTotal } from "./changes.ts";
import { payAndStore } from "./ledger/payments.ts";
import { writeRecord } from "./ledger/record.ts";
import { isSolvent, roundsToRecover } from "./ledger/recovery.ts";
import { updateSetpoint } from "./ledger/setpoint.ts";
import { broadcast, runRounds } from "./rounds/rounds.ts";
import { isFit, revive, sendStatus } from "./rounds/status.ts";
import { serve, timeOut } from "./rounds/timers.ts";
import { reviewSite } from "./sites/review.ts";
import type { Agent, Link } from "./state.ts";
import { isDue } from "./time.ts";
import { newsDueMs, sendReport } from "./wire/report.ts";

function isMoving(agent: Agent): boolean {
  return agent.peerCount > 0 && (agent.code >= 0 || agent.optimizer.moving);
}

function workLinks(agent: Agent): void {
  const settings = agent.settings;
  for (const link of agent.links) timeOut(agent, link);
  let mayRun = agent.recorded || isSolvent(agent);
  const isProven = agent.round >= roundsToRecover(agent) || !agent.links.some((link: Link) => link.live);
  if (!agent.recorded && mayRun && isProven) {
    agent.recorded = true;
    agent.confirmed = true;
    // A payment made now, while the rounds still run, would only have to be corrected.
    writeRecord(agent);
  }
  // The record comes before any frame that speaks of it.
  const mustWait = agent.recorded && payAndStore(agent);
  for (const link of agent.links) if (!link.live && isFit(agent, link)) revive(agent, link, 0);
  agent.peers = agent.links.filter((link: Link) => link.live);
  agent.peerCount = agent.peers.length;
  agent.codesHeard = 0;
  for (const link of agent.peers) {
    if (link.code >= 0) agent.codesHeard++;
    if (!link.joined) mayRun = false;
    // A neighbor must learn of an epoch before it gets that epoch's first round frame.
    if (link.outbox && link.peerToken && !agent.round && agent.code < 0) sendStatus(agent, link);
  }
  agent.ready = mayRun && agent.peerCount > 0;
  if (agent.ready) runRounds(agent);
  if (settings.isSite && agent.recorded) reviewSite(agent);
  for (const link of agent.links) serve(agent, link);
  if (agent.code < 0 && agent.round && isDue(agent, agent.broadcastMs + settings.heartbeatMs)) {
    broadcast(agent, agent.round - 1, agent.lastCode);
    isDue(agent, agent.nowMs + settings.heartbeatMs);
  }
  agent.isPaying = mustWait;
}

export function tick(agent: Agent, nowMs: number): void {
  const settings = agent.settings;
  agent.nowMs = nowMs;
  agent.wakeMs = Infinity;
  followTotal(agent);
  if (agent.life && isDue(agent, agent.quietUntilMs)) workLinks(agent);
  updateSetpoint(agent);
  const isBusy =
    isMoving(agent) ||
    agent.isPaying ||
    agent.links.some((link: Link) => link.peerToken && link.toldStamp < agent.stamp) ||
    agent.usableWindow.length > 2 ||
    (settings.isSite &&
      (!agent.wakeMs ||
        (agent.confirmed && agent.reviewMs < Infinity) ||
        agent.limitWindow.length > 2 ||
        agent.totalWindow.length > 2));
  const calmMs = isBusy ? Infinity : Math.min(agent.calmMs, nowMs);
  if (calmMs !== agent.calmMs) agent.unreported = true;
  agent.calmMs = calmMs;
  const reportMs = agent.unreported
    ? newsDueMs(settings, agent.reportedMs, calmMs)
    : agent.reportedMs + settings.heartbeatMs;
  if (agent.life && isDue(agent, reportMs)) {
    sendReport(agent, isBusy);
    isDue(agent, nowMs + settings.heartbeatMs);
  }
}
