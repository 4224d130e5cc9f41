/** The one board that writes the terms. Only its program holds this file. */

import { FINE } from "../../optimizer/layout.ts";
import { WITH_MEMBERSHIP } from "../features.ts";
import type { Agent, Link } from "../state.ts";
import { adoptTerms } from "./changes.ts";
import { BELOW_MINS, OUT_OF_RANGE, SET_TERMS, SET_TOTAL, STILL_SHEDDING } from "./commands.ts";
import {
  ENTRIES,
  FLEET_TOTAL,
  MIN_SHIFT,
  ROOM,
  SHEDDING,
  sumOfEntries,
  TURN,
  VERSION,
} from "./fleet-config.ts";
import { holding, leastOf } from "./holding.ts";
import { commit } from "./ledger.ts";

/**
 * A lower total comes out of the keeper's own holding. If that leaves it below its min, the fleet sheds:
 * every board, as soon as it hears, keeps only the same part of what it held above its min. The optimizer
 * then pays the keeper back at its own pace, and the shedding ends.
 */
function writeTerms(agent: Agent, totalUnits: number, entries: number[]): number {
  const settings = agent.settings;
  const range = settings.totalRange as number[];
  const old = agent.terms;
  const terms = [old[VERSION] + 1, totalUnits, 0, 0, 0].concat(entries);
  const roomUnits = totalUnits - (settings.minSumUnits as number) - sumOfEntries(terms, MIN_SHIFT);
  const riseUnits = totalUnits - old[FLEET_TOTAL];
  const sameEntries = entries.join() === old.slice(ENTRIES).join();
  if (roomUnits < 0) return BELOW_MINS;
  if (!(totalUnits >= range[0] && totalUnits <= range[1]) || (riseUnits && !sameEntries)) return OUT_OF_RANGE;
  // What boards may keep while they shed rests on the mins. One that rose would not be covered. One that fell would
  // leave the others more, before its own board had heard; unless that board is going, and has let go already.
  const minRiseUnits = sumOfEntries(terms, MIN_SHIFT) - sumOfEntries(old, MIN_SHIFT);
  const goes = WITH_MEMBERSHIP && sumOfEntries(terms, TURN) > sumOfEntries(old, TURN);
  if (old[SHEDDING] && (goes ? minRiseUnits > 0 : minRiseUnits)) return STILL_SHEDDING;

  const shedding = holding(agent) + riseUnits < leastOf(agent) && (riseUnits < 0 || old[SHEDDING] > 0);
  if (!riseUnits && sameEntries && shedding === old[SHEDDING] > 0) return 0;
  if (shedding) {
    const firstRoomUnits = old[SHEDDING] ? old[ROOM] : roomUnits - riseUnits;
    const kept = Math.floor((Math.min(roomUnits, firstRoomUnits) * FINE) / firstRoomUnits);
    terms.splice(SHEDDING, 3, old[SHEDDING] || terms[VERSION], firstRoomUnits, kept);
  }
  adoptTerms(agent, terms);
  commit(agent);
  // A keeper that is alone has no witness but its other slot.
  if (WITH_MEMBERSHIP) agent.unsaved = agent.links.every((link: Link) => link.closed);
  return 0;
}

/** Carries out a command meant for the keeper, and ends a shedding that has done its work. */
export function keep(agent: Agent, command?: number[]): void {
  if (!command) writeTerms(agent, agent.terms[FLEET_TOTAL], agent.terms.slice(ENTRIES));
  else if (command[0] === SET_TERMS && command[1] === agent.terms[VERSION]) {
    agent.refusal = writeTerms(agent, command[2], command.slice(3));
  } else if (command[0] === SET_TOTAL)
    agent.refusal = writeTerms(agent, command[2], agent.terms.slice(ENTRIES));
}
