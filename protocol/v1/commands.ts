/** The commands that a change of a version 1 fleet is made of. */

import { SET_LOCAL, SET_TERMS } from "../../firmware/v1/ledger/commands.ts";
import { ENTRIES, ENTRY_CELLS, FLEET_TOTAL, VERSION } from "../../firmware/v1/ledger/fleet-config.ts";
import { FORMAT, pack } from "../../firmware/wire/packing.ts";
import type { Plan } from "../../plan/plan.ts";
import type { Step } from "../changes/step.ts";
import type { AgentReport } from "./agent-report.ts";

function send(plan: Plan, index: number, fields: number[]): Step {
  const bytes = pack([FORMAT, plan.fleet.planId, ...fields]);
  return { state: "pending", commands: [{ index, bytes }], waitingFor: [index] };
}

export function sendLocal(plan: Plan, report: AgentReport, values: number[]): Step {
  return send(plan, report.index, [SET_LOCAL, report.local[0], ...values]);
}

/** Each edit adds to one cell of one agent's entry. */
export function sendTerms(
  plan: Plan,
  terms: number[],
  edits: [index: number, cell: number, add: number][],
  totalUnits = terms[FLEET_TOTAL],
): Step {
  const entries = new Map<number, number[]>();
  for (let at = ENTRIES; at < terms.length; at += ENTRY_CELLS)
    entries.set(terms[at], terms.slice(at, at + ENTRY_CELLS));
  for (const [index, cell, add] of edits) {
    const entry = entries.get(index) ?? [index, 0, 0, 0];
    entry[cell] += add;
    entries.set(index, entry);
  }
  // The keeper takes a new total only with the very same entries, and a board's own request may have left an empty one.
  const kept = [...entries.values()].filter((entry) => edits.length === 0 || entry.slice(1).some(Boolean));
  return send(plan, plan.fleet.keeper, [SET_TERMS, terms[VERSION], totalUnits, ...kept.flat()]);
}
