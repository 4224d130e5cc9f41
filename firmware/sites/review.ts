/**
 * A site's boards run no gradient rounds. Each works out the same allocation from the same entries, for the boards
 * that it can reach and what those hold together, and pays toward it along the same tree. Until their entries agree
 * they may differ, which costs only payments: the ledger keeps the sum whatever they decide.
 */

import { worthUnder } from "../ledger/holding.ts";
import type { Agent, Link } from "../state.ts";
import { isDue } from "../time.ts";
import { allocate } from "./allocate.ts";
import {
  announce,
  BASE,
  type Entry,
  entryOf,
  NEIGHBORS,
  OFFER,
  STANDING,
  TREE_SUM,
  treeTerm,
} from "./entries.ts";
import { CURVE, setLimits, TICKET } from "./offer.ts";
import { nextTicket, startsOne, updateOffer } from "./rotation.ts";

/** The boards that a root reaches, nearest first, with their parents by index. Empty if two ends of a link differ. */
function walk(agent: Agent, root: number, parents: number[]): number[] {
  const order = [root];
  parents[root] = -1;
  for (let next = 0; next < order.length; next++) {
    const from = order[next];
    for (const to of (entryOf(agent, from) as Entry)[NEIGHBORS]) {
      const entry = entryOf(agent, to);
      const neighbors: number[] = entry ? entry[NEIGHBORS] : [];
      if (!neighbors.includes(from)) return [];
      if (parents[to] === undefined) {
        parents[to] = from;
        order.push(to);
      }
    }
  }
  return order;
}

function takeTurn(agent: Agent, hasStart: boolean): void {
  let ticket = 0;
  for (let i = 0; i < agent.settings.count; i++) {
    const entry = entryOf(agent, i);
    if (entry) ticket = Math.max(ticket, entry[OFFER][TICKET]);
  }
  updateOffer(agent.turn, agent.offer, agent.grantedUnits, nextTicket(ticket, hasStart), agent.nowMs);
}

/**
 * Each board gets the parts for what it is allotted, and the members split the rest evenly, so that a board that dies
 * takes little with it. Under a meter the room counts only in doublings of what is allotted, so that parts move
 * when the allocation does, and not with every reading. Returns whether a device starts.
 */
function share(agent: Agent, order: number[], parents: number[]): boolean {
  const settings = agent.settings;
  const lowestUnits = settings.fleetLowestUnits as number[];
  const sums: number[] = [];
  const members: number[] = [];
  const offers: number[][] = [];
  const needs: number[] = [];
  let poolParts = 0;
  let floorUnits = 0;
  let sharers = 0;
  for (let at = order.length - 1; at > 0; at--) {
    const i = order[at];
    sums[i] = (sums[i] || 0) + treeTerm(parents[i]);
    sums[parents[i]] = (sums[parents[i]] || 0) + treeTerm(i);
  }
  for (let i = 0; i < settings.count; i++) {
    if (parents[i] === undefined) continue;
    const entry = entryOf(agent, i) as Entry;
    if (entry[TREE_SUM] !== (sums[i] || 0)) return false;
    members.push(i);
    offers.push(entry[OFFER]);
    needs[i] = -entry[BASE];
    poolParts += entry[BASE];
    floorUnits += lowestUnits[i];
    if (!entry[STANDING]) sharers++;
  }
  const roomUnits = Math.floor(poolParts * worthUnder(agent, agent.totalUnits) + 1 / (4 * settings.count));
  const setpoints = allocate(offers, floorUnits + roomUnits);
  const usedUnits = setpoints.reduce((sum: number, units: number) => sum + units, -floorUnits);
  agent.grantedUnits = setpoints[members.indexOf(settings.index)];
  // A board that has yet to hear the meter would only undo what the others pay.
  if (!sharers || (settings.hasMeter && !roomUnits && !agent.standing)) return false;
  let wholeUnits = Math.max(1, roomUnits, usedUnits);
  if (settings.hasMeter) {
    wholeUnits = usedUnits || 1;
    while (usedUnits && 2 * wholeUnits <= roomUnits) wholeUnits *= 2;
  }
  members.forEach((i: number, at: number) => {
    const restUnits = (entryOf(agent, i) as Entry)[STANDING] ? 0 : (wholeUnits - usedUnits) / sharers;
    const parts = Math.floor((poolParts * (setpoints[at] - lowestUnits[i] + restUnits)) / wholeUnits);
    needs[i] += parts;
    // Entries from before and after a change may add up to less than nothing.
    if (i === settings.index) agent.keptParts = Math.max(0, parts);
  });
  for (let at = order.length - 1; at > 0; at--) needs[parents[order[at]]] += needs[order[at]];
  for (const link of agent.links) {
    link.targetParts =
      parents[link.neighbor] === settings.index ? -needs[link.neighbor] : needs[settings.index];
  }
  return startsOne(offers, setpoints);
}

export function reviewSite(agent: Agent): void {
  const settings = agent.settings;
  const index = settings.index;
  // After a boot, each neighbor is awaited until its link is up or has timed out.
  if (!agent.confirmed || agent.peers.some((link: Link) => !link.known)) return;
  if (!isDue(agent, Math.min(agent.reviewMs, agent.turn.dueMs))) return;
  const isIdle = settings.hasMembership && agent.standing;
  agent.reviewMs = Infinity;
  agent.keptParts = Infinity;
  agent.unreported = true;
  // The payments follow in the next tick.
  agent.wakeMs = 0;
  agent.offer = agent.offer.slice(0, CURVE).concat(agent.local.slice(3));
  setLimits(
    agent.offer,
    isIdle ? settings.lowestUnits : agent.local[1],
    isIdle ? settings.lowestUnits : agent.local[2],
  );
  takeTurn(agent, false);
  // What has changed here is told before it is acted on, so that all boards act on it at about the same time.
  if (!announce(agent)) {
    const parents: number[] = [];
    const reached = walk(agent, index, []);
    const order = reached.length
      ? walk(
          agent,
          reached.reduce((least: number, i: number) => Math.min(least, i)),
          parents,
        )
      : [];
    if (order.length) {
      for (const link of agent.links)
        link.inTree = parents[link.neighbor] === index || parents[index] === link.neighbor;
      takeTurn(agent, !announce(agent) && share(agent, order, parents));
      announce(agent);
    }
  }
  isDue(agent, agent.turn.dueMs);
}
