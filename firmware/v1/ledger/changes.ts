/** Putting new terms, or a new max or cost, into effect. */

import { COST, MAX, MIN, SHARE, TOTAL } from "../../optimizer/layout.ts";
import { WITH_MEMBERSHIP } from "../features.ts";
import type { Agent } from "../state.ts";
import { ASK } from "../wire/status-fields.ts";
import { entryOf, FLEET_TOTAL, MIN_SHIFT, SHEDDING, shiftOf, sumOfEntries } from "./fleet-config.ts";
import { holding, leastOf } from "./holding.ts";
import { isOpen, regroup } from "./membership.ts";

/**
 * How far above its min the keeper aims. Where the total leaves no room for everyone's margin, it gives way:
 * otherwise all multipliers would creep to the end of the range, and that takes very long.
 */
export function keepersAim(marginUnits: number, pullUnits: number, roomUnits: number): number {
  return marginUnits && 2 * roomUnits < pullUnits ? -Math.floor(pullUnits / 4) : marginUnits;
}

/** Brings all that follows from the terms and the local settings up to date. */
export function refresh(agent: Agent): void {
  const settings = agent.settings;
  const optimizer = agent.optimizer;
  const row = optimizer.agentRows;
  agent.baseUnits =
    settings.startUnits + shiftOf(agent.terms, settings.terms, settings.index, settings.keeper);
  agent.minUnits = settings.minUnits + entryOf(agent.terms, settings.index, MIN_SHIFT);
  row[SHARE] = agent.baseUnits;
  for (const link of agent.links) {
    if (WITH_MEMBERSHIP) link.closed = !isOpen(agent, link.place);
    row[SHARE] += optimizer.linkRows[link.at + TOTAL];
  }
  // A share rests only near its limit. To be paid in full, an agent that is short of its min must aim above
  // it, and while the fleet sheds, the others must aim below theirs.
  const shedding = agent.terms[SHEDDING];
  const leastUnits = leastOf(agent);
  const short =
    (agent.serial && agent.floorUnits < leastUnits) || (shedding && settings.index === settings.keeper);
  let aimUnits = settings.marginUnits;
  if (settings.marginUnits && settings.index === settings.keeper) {
    const roomUnits =
      agent.terms[FLEET_TOTAL] - (settings.minSumUnits as number) - sumOfEntries(agent.terms, MIN_SHIFT);
    aimUnits = keepersAim(aimUnits, settings.pullUnits, roomUnits);
  }
  if (short) aimUnits = settings.pullUnits;
  else if (shedding) aimUnits = -settings.slackUnits;
  row[MIN] = leastUnits + aimUnits;
  row[MAX] = Math.max(row[MIN], agent.local[1] + settings.marginUnits);
  row.set(agent.local.slice(2), COST);
  optimizer.moving = true;
  // Without this tick, a fleet at rest would take the change up only at its next heartbeat.
  agent.wakeMs = Math.min(agent.wakeMs, agent.nowMs + 1);
  agent.unreported = true;
}

/** The caller stores the new terms before any frame goes out. */
export function adoptTerms(agent: Agent, terms: number[]): void {
  const old = agent.terms;
  const keeps = agent.settings.index === agent.settings.keeper;
  const heldUnits = holding(agent);
  agent.terms = terms;
  if (WITH_MEMBERSHIP) regroup(agent, old);
  refresh(agent);
  if (terms[SHEDDING] !== old[SHEDDING]) {
    // The keeper counts what it held before the total fell.
    agent.spareUnits = agent.serial ? Math.max(0, (keeps ? heldUnits : holding(agent)) - agent.minUnits) : 0;
  }
  for (const link of agent.links) link.outbox |= ASK;
}
