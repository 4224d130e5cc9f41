/**
 * A board without a record may be new, or may have lost its flash after paying out its start. It learns its counters
 * from its neighbors. Where a neighbor has no record either, any value that both ends take keeps the sum of the
 * holdings; so it is enough that none of them is below zero.
 *
 * The invariant: a board uses more than its lowest only once every board that it reaches through boards without a
 * record has heard from all its neighbors, and holds at least nothing.
 *
 * Such boards run rounds among themselves, and each takes part only while that is true of itself. Word travels one
 * link a round, so enough rounds prove it of all.
 */
import type { Agent, Link } from "../state.ts";
import { isDue } from "../time.ts";
import { ASK } from "../wire/status-fields.ts";
import { holding } from "./holding.ts";

/** Only a fleet in which no board has a record stays in epoch 0, so there word need cross only the whole graph. */
export function roundsToRecover(agent: Agent): number {
  return Math.max(2, agent.epoch ? agent.settings.count - 1 : agent.settings.hops);
}

/**
 * Whether this board may take part. One that holds less than nothing asks its neighbors without a record, in turn, to
 * make that up. Together they hold enough, so the debt moves on until it is met.
 */
export function isSolvent(agent: Agent): boolean {
  for (const link of agent.links) {
    const isTold = link.known && link.toldStamp === agent.stamp;
    if (agent.settings.hasMembership && link.closed ? !link.gone : !isTold) return false;
  }
  const parts = holding(agent);
  const others = agent.links.filter((link: Link) => link.live && !link.peerRecorded);
  if (parts < 0 && others.length && isDue(agent, agent.claimMs)) {
    const link = others[agent.turns++ % others.length];
    link.claim = link.credited - parts;
    link.outbox |= ASK;
    agent.claimMs = agent.nowMs + 4 * agent.settings.retryMs;
    isDue(agent, agent.claimMs);
  }
  return parts >= 0;
}
