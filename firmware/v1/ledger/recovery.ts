/**
 * A board uses more than its lowest only on a ledger in which every board has at least its own lowest.
 *
 * One with no record that it can trust may be new, or may have spent its start. So it learns its terms and counters
 * from every neighbor that it may have dealt with. Where a neighbor has no record either, their link counts as no
 * more used than either knows. That is another ledger than the true one, with the same sum, and it will do if it
 * leaves each of those boards its lowest. So each one counts how far that is known to hold, and stores a record
 * only when the count has crossed all the boards without one that it is linked to.
 */

import { restartLink } from "../../optimizer/optimizer.ts";
import { WITH_MEMBERSHIP } from "../features.ts";
import { enterEpoch } from "../rounds/rounds.ts";
import type { Agent } from "../state.ts";
import { ASK } from "../wire/status-fields.ts";
import { GONE, LEAVING, SHEDDING, standingOf } from "./fleet-config.ts";
import { holding } from "./holding.ts";
import { commit, updateSetpoint } from "./ledger.ts";

/** Starts the rounds from what has really been paid. */
export function resume(agent: Agent): void {
  for (const link of agent.links) restartLink(agent.optimizer, 0, link.at, link.credited - link.paid);
  agent.depth = agent.settings.hops;
  enterEpoch(agent, 1);
}

export function recover(agent: Agent): void {
  const settings = agent.settings;
  const isKeeper = settings.index === settings.keeper;
  // The count does not pass through a board with a record, and the way around one may be of any length.
  const hops = agent.besideRecord ? settings.mostHops : settings.hops;
  let depth = hops + 1;
  let mayStore = true;
  for (const link of agent.links) {
    if (WITH_MEMBERSHIP) {
      const standing = standingOf(agent.terms, settings.neighbors[link.place]);
      // A neighbor that is gone by these terms may have joined by later ones, but not without every member near it.
      if (standing === GONE && agent.termsAttested) continue;
      // Only the keeper can know that a frozen link has not been settled already, on the counters that were lost.
      if (standing === LEAVING && !isKeeper) mayStore = false;
    }
    depth = Math.min(depth, link.peerDepth + 1);
  }
  if (depth && holding(agent) < settings.lowestUnits && !(isKeeper && agent.terms[SHEDDING])) depth = -1;
  if (depth > hops && mayStore) {
    commit(agent);
    resume(agent);
  } else if (depth !== agent.depth) {
    agent.depth = depth;
    agent.unreported = true;
    for (const link of agent.links) link.outbox |= ASK;
  }
  // Before any neighbor hears of the new depth.
  updateSetpoint(agent);
}
