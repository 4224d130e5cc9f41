/** Boards that join, leave or are released. A program holds this file only if its scenario allows that. */
import { restartLink } from "../../optimizer/optimizer.ts";
import { enterEpoch } from "../rounds/rounds.ts";
import type { Agent, Link } from "../state.ts";
import { ASK } from "../wire/status-fields.ts";
import { entryOf, GONE, standingOf, TURN, VERSION } from "./fleet-config.ts";

/** Whether both ends of a link are members. */
export function isOpen(agent: Agent, place: number): boolean {
  const settings = agent.settings;
  return !standingOf(agent.terms, settings.index) && !standingOf(agent.terms, settings.neighbors[place]);
}

/** Whether this board may use more than its min. */
export function isActive(agent: Agent): boolean {
  return agent.confirmed && !standingOf(agent.terms, agent.settings.index);
}

/**
 * A neighbor with a record holds the same terms, under which both are members. Whichever of the two was released
 * first, the other would have had to store later terms before that. So neither has been.
 */
export function confirm(agent: Agent): void {
  if (agent.confirmed) return;
  agent.confirmed = true;
  agent.unreported = true;
  for (const link of agent.links) link.outbox |= ASK;
}

/**
 * A keeper that loses its record does not wait for a neighbor that is gone, and writes the next version anew. So no
 * such board may be the first to hear of a version, or the fleet could come to hold two of that number.
 */
export function mayTell(agent: Agent, link: Link): boolean {
  const settings = agent.settings;
  const awaited = agent.links.filter(
    (other: Link) => standingOf(agent.terms, settings.neighbors[other.place]) < GONE,
  );
  return (
    settings.index !== settings.keeper ||
    !awaited.length ||
    awaited.some((other: Link) => other === link || other.peerVersion >= agent.terms[VERSION])
  );
}

export function timesGone(terms: number[], index: number): number {
  return Math.floor((entryOf(terms, index, TURN) + 4 - GONE) / 4);
}

/** Opens, freezes and clears links after the terms have changed from `old`. */
export function regroup(agent: Agent, old: number[]): void {
  const settings = agent.settings;
  const released = (index: number): boolean => timesGone(agent.terms, index) !== timesGone(old, index);
  // A board may learn of its release only with a later join and a new min, which nothing has funded yet.
  if (released(settings.index)) agent.floorUnits = settings.lowestUnits;
  let changed = false;
  for (const link of agent.links) {
    // A release folds the counters of the board's links into the start shifts.
    const folded = released(settings.index) || released(settings.neighbors[link.place]);
    const closed = !isOpen(agent, link.place);
    if (folded) {
      link.paid = 0;
      link.credited = 0;
      link.peerCredited = 0;
    }
    if (folded || closed !== link.closed) {
      link.closed = closed;
      restartLink(agent.optimizer, 0, link.at, link.credited - link.paid);
      changed = true;
    }
  }
  if (changed && agent.epoch) enterEpoch(agent, agent.epoch + 1);
}
