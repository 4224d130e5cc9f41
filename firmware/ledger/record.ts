/**
 * What a board keeps in flash:
 *
 *     [FORMAT, planId, serial, floor, spare, paid and credited for each link, ...local, ...terms]
 *
 * Records go to two slots in turn, so a torn write leaves the one before it.
 */

import type { Agent } from "../state.ts";
import { type Bytes, FORMAT, pack, unpack } from "../wire/packing.ts";

const RECORD_SERIAL = 2;
export const RECORD_LINKS = 5;

export function writeRecord(agent: Agent): void {
  const fields = [FORMAT, agent.settings.planId, ++agent.serial, agent.floorUnits, agent.spareUnits];
  for (const link of agent.links) fields.push(link.paid, link.credited);
  const record = pack(fields.concat(agent.local, agent.terms));
  agent.port.storeRecord(agent.serial % 2, record);
  // The first record fills both slots, so that none of an earlier plan can ever come back.
  if (agent.serial === 1) agent.port.storeRecord(0, record);
}

/** The fields of the newest whole record of this plan, or an empty list. */
function newestRecord(slots: (Bytes | undefined)[], planId: number): number[] {
  let newest: number[] = [];
  for (const slot of slots) {
    const fields = unpack(slot || "");
    if (
      fields[0] === FORMAT &&
      fields[1] === planId &&
      fields[RECORD_SERIAL] > (newest[RECORD_SERIAL] || 0)
    ) {
      newest = fields;
    }
  }
  return newest;
}

export function loadRecord(agent: Agent, slots: (Bytes | undefined)[]): void {
  const fields = newestRecord(slots, agent.settings.planId);
  if (!fields.length) return;
  agent.serial = fields[RECORD_SERIAL];
  agent.floorUnits = fields[3];
  agent.spareUnits = fields[4];
  let at = RECORD_LINKS;
  for (const link of agent.links) {
    link.paid = fields[at++];
    link.credited = fields[at++];
  }
  agent.local = fields.slice(at, at + agent.local.length);
  agent.terms = fields.slice(at + agent.local.length);
}
