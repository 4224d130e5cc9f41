/**
 * Only the keeper can approve a min. A board asks for one under its own topics, as [FORMAT, planId, shift],
 * where the shift is added to its planned min, and asks again until the terms show it.
 */
import { command } from "../../v1/agent.ts";
import { SET_TERMS } from "../../v1/ledger/commands.ts";
import { ENTRIES, ENTRY_CELLS, FLEET_TOTAL, MIN_SHIFT, VERSION } from "../../v1/ledger/fleet-config.ts";
import type { Agent } from "../../v1/state.ts";
import { FORMAT } from "../../wire/packing.ts";

/** A request never takes the place of a waiting command: it will come again, and the command may not. */
export function readMinRequest(agent: Agent, index: number, fields: number[], nowMs: number): void {
  if (agent.pending || fields.length !== 3 || fields[0] !== FORMAT || fields[1] !== agent.settings.planId)
    return;
  const entries = agent.terms.slice(ENTRIES);
  let at = 0;
  while (at < entries.length && entries[at] !== index) at += ENTRY_CELLS;
  if (at === entries.length) entries.push(index, 0, 0, 0);
  entries[at + MIN_SHIFT] = fields[2];
  command(agent, [SET_TERMS, agent.terms[VERSION], agent.terms[FLEET_TOTAL]].concat(entries), nowMs);
}
