/**
 * A board with no record may be new, or may have lost its flash after spending its start. It learns its
 * counters from its neighbors. Where a neighbor has no record either, the link counts as unused, which is
 * safe only if that leaves every such board enough for its min. So each one counts how far that is known to
 * hold, and leaves its min only when the count has crossed the fleet.
 */
import { WITH_MEMBERSHIP } from "../features.ts";
import { restartLink } from "../optimizer/optimizer.ts";
import { enterEpoch } from "../rounds/rounds.ts";
import type { Agent } from "../state.ts";
import { ASK } from "../wire/status-fields.ts";
import { GONE, SHEDDING, standingOf } from "./fleet-config.ts";
import { holding } from "./holding.ts";
import { commit } from "./ledger.ts";

/** Starts the rounds from what has really been paid. */
export function resume(agent: Agent): void {
  for (const link of agent.links) restartLink(agent.optimizer, 0, link.at, link.credited - link.paid);
  agent.depth = agent.settings.hops;
  enterEpoch(agent, 1);
}

export function recover(agent: Agent): void {
  const settings = agent.settings;
  let depth = settings.hops + 1;
  for (const link of agent.links) {
    const gone = WITH_MEMBERSHIP && standingOf(agent.terms, settings.neighbors[link.place]) === GONE;
    if (!gone) depth = Math.min(depth, link.peerDepth + 1);
  }
  const inDebtByRight = settings.index === settings.keeper && agent.terms[SHEDDING];
  if (depth && holding(agent) < settings.lowestUnits && !inDebtByRight) depth = -1;
  if (depth > settings.hops) {
    commit(agent);
    resume(agent);
  } else if (depth !== agent.depth) {
    agent.depth = depth;
    agent.unreported = true;
    for (const link of agent.links) link.outbox |= ASK;
  }
}
