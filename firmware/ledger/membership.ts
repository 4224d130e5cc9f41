/**
 * Boards that join, leave or are released. Each has a fact, which the operator writes:
 *
 *     [standing, generation, then neighbor and net for each of its links]
 *
 * A fence ends in one more value: the generation that its release is to have at least.
 *
 * A release gives each link of a dead board a new generation, which starts from the net that the fact names: as if the
 * board had paid out all that it held. The nets stay in the fact, for a neighbor that loses its flash.
 */
import { KEY, keepFact, storedFacts, TOTAL_KEY, VALUE } from "../facts.ts";
import { endSession } from "../rounds/session.ts";
import type { Agent, Fact, Link } from "../state.ts";

export const MEMBER = 0;
/** It uses its lowest and hands over the rest. Its links work on. */
export const STANDBY = 1;
/** Its links carry only facts, so that what it holds can be read from its neighbors. */
export const FENCED = 2;
/** As FENCED, but it holds nothing, and a neighbor without a record need not wait for it. */
export const GONE = 3;

// A standing's cells.
export const FACT_GENERATION = 4;
/** Each net is what has moved toward the neighbor. */
export const NETS = 5;

/**
 * A standing's versions come in bands, and each release opens a new one. So no change by an operator who saw only
 * boards that had missed a release can outrank it.
 */
export const BAND = 1000000;

function takeNet(link: Link, fact: Fact | undefined, receiver: number, sign: number): boolean {
  if (!fact || !(fact[FACT_GENERATION] > link.generation)) return false;
  let at = NETS;
  while (at < fact.length && fact[at] !== receiver) at += 2;
  link.generation = fact[FACT_GENERATION];
  link.credited = Math.max(0, sign * fact[at + 1]);
  link.paid = Math.max(0, -sign * fact[at + 1]);
  return true;
}

/**
 * Facts are told in the order of the log, so releases stay there in the order in which they were made. Boards without
 * a record that knew only of a later one would not wait for its board, which may be the last to recall the earlier.
 */
export function keepInOrder(agent: Agent, standing: Fact): void {
  for (const fact of storedFacts(agent))
    if (fact[KEY] !== TOTAL_KEY && fact[FACT_GENERATION] > standing[FACT_GENERATION]) keepFact(agent, fact);
}

/** Closes, opens and clears links after a standing has changed. */
export function regroup(agent: Agent): void {
  const index = agent.settings.index;
  const own = agent.facts[1 + index];
  // A board that was gone has kept only fences, and must be told all again.
  const returns = agent.standing === GONE && (own as Fact)[VALUE] !== GONE;
  if (own) agent.standing = own[VALUE];
  for (const link of agent.links) {
    const theirs = agent.facts[1 + link.neighbor];
    const standing = theirs ? theirs[VALUE] : MEMBER;
    const closed = Math.max(agent.standing, standing) >= FENCED;
    const byOwn = takeNet(link, own, link.neighbor, -1);
    link.gone = standing === GONE && agent.standing < FENCED;
    if (takeNet(link, theirs, index, 1) || byOwn || returns || closed !== link.closed) {
      link.closed = closed;
      endSession(agent, link);
    }
  }
  // Nobody is left who could witness a release of this board.
  if (agent.links.every((link: Link) => link.gone)) agent.confirmed = true;
}
