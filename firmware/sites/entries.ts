/**
 * In a site each board has a fact of its own, its entry, which is never stored:
 *
 *     [base, tree sum, neighbors on live links, offer, standing]
 *
 * `base` is its start and the nets of its links outside the tree; the tree sum says which tree it took for that.
 */
import { keepFact, VALUE, VERSION } from "../facts.ts";
import type { Agent, Fact, Link } from "../state.ts";

export type Entry = [
  stamp: number,
  key: number,
  version: number,
  baseParts: number,
  treeSum: number,
  neighbors: number[],
  offer: number[],
  standing: number,
];

export const BASE = 3;
export const TREE_SUM = 4;
export const NEIGHBORS = 5;
export const OFFER = 6;
export const STANDING = 7;

/** Time for the news of one change to reach all boards, so that they allocate once for it. */
const GATHER_MS = 100;

export function entryOf(agent: Agent, index: number): Entry | undefined {
  return agent.facts[1 + agent.settings.count + index] as unknown as Entry | undefined;
}

export function reviewSoon(agent: Agent): void {
  agent.reviewMs = Math.min(agent.reviewMs, agent.nowMs + GATHER_MS);
  agent.wakeMs = 0;
}

export function treeTerm(index: number): number {
  return (index + 1) * (index + 1);
}

/** Renews the board's entry if it is out of date, also where it is one of a former life. Returns whether it was. */
export function announce(agent: Agent): boolean {
  const settings = agent.settings;
  const old = entryOf(agent, settings.index);
  const entry: Entry = [
    0,
    1 + settings.count + settings.index,
    old ? old[VERSION] + 1 : 1,
    settings.startParts,
    0,
    agent.peers.map((link: Link) => link.neighbor),
    agent.offer.slice(),
    agent.standing,
  ];
  for (const link of agent.links) {
    if (link.inTree) entry[TREE_SUM] += treeTerm(link.neighbor);
    else entry[BASE] += link.credited - link.paid;
  }
  if (old && JSON.stringify(old.slice(VALUE)) === JSON.stringify(entry.slice(VALUE))) return false;
  keepFact(agent, entry as unknown as Fact);
  reviewSoon(agent);
  return true;
}
