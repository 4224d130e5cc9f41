/**
 * An operator's command, packed: [FORMAT, planId, kind, version, ...values]. The version is that of the terms
 * or local settings which the operator last saw, so a repeated or late command does nothing.
 */

import type { Agent } from "../state.ts";
import { refresh } from "./changes.ts";
import { commit } from "./ledger.ts";

// Kinds.
/** To any agent: [max, ...cost terms]. */
export const SET_LOCAL = 0;
/** To the keeper: [total, ...entries]. */
export const SET_TERMS = 1;
/** To the keeper: [total], whatever the version. For a meter, whose latest word counts. */
export const SET_TOTAL = 2;

// Why a change was refused; 0 if it was not.
export const BELOW_MINS = 1;
export const OUT_OF_RANGE = 2;
export const STILL_SHEDDING = 3;

/** Takes [max, ...cost terms], to be stored with the next record. Returns why it is refused, or 0. */
export function applyLocal(agent: Agent, values: number[]): number {
  if (values.length !== agent.local.length - 1) return OUT_OF_RANGE;
  if (values[0] < agent.minUnits) return BELOW_MINS;
  if (values.join() !== agent.local.slice(1).join()) {
    agent.local = [agent.local[0] + 1].concat(values);
    agent.unsaved = true;
    refresh(agent);
  }
  return 0;
}

/** Carries out the waiting command, [kind, version, ...values]. The flash is ready for a write. */
export function obey(agent: Agent, command: number[]): void {
  if (command[0] === SET_LOCAL && command[1] === agent.local[0]) {
    agent.refusal = applyLocal(agent, command.slice(2));
    if (agent.unsaved) commit(agent);
  }
  agent.unreported = true;
}
