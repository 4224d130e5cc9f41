/**
 * What a board keeps in flash:
 *
 *     [FORMAT, planId, serial, floor, spare, paid and credited for each link, ...local, ...terms]
 *
 * Records go to two slots in turn, so a torn write leaves the one before it. But so does damage to the newest, after
 * it has been acted on, and the two look alike. So a record is trusted only beside another whole one.
 */

import { type Bytes, FORMAT, pack, unpack } from "../../wire/packing.ts";
import type { Agent } from "../state.ts";

export const RECORD_SERIAL = 2;
export const RECORD_LINKS = 5;

export function writeRecord(agent: Agent): void {
  agent.serial = ++agent.lastSerial;
  const fields = [FORMAT, agent.settings.planId, agent.serial, agent.floorUnits, agent.spareUnits];
  for (const link of agent.links) fields.push(link.paid, link.credited);
  const record = pack(fields.concat(agent.local, agent.terms));
  agent.port.storeRecord(agent.serial % 2, record);
  // The first record fills both slots, so that it can be trusted, and none of an earlier plan can ever come back.
  if (agent.serial === 1) agent.port.storeRecord(0, record);
}

/** The fields of a whole record of this plan, or an empty list. */
function readSlot(agent: Agent, slot: Bytes | undefined): number[] {
  const fields = unpack(slot || "");
  return fields[0] === FORMAT && fields[1] === agent.settings.planId ? fields : [];
}

/** A record that stands alone leaves `serial` at 0. Its counters and terms only grow, so they still serve as a start. */
export function loadRecord(agent: Agent, slots: (Bytes | undefined)[]): void {
  const even = readSlot(agent, slots[0]);
  const odd = readSlot(agent, slots[1]);
  const fields = !odd.length || even[RECORD_SERIAL] > odd[RECORD_SERIAL] ? even : odd;
  if (!fields.length) return;
  // The next record must go to the other slot, and the first may have been read from either.
  agent.lastSerial = Math.max(fields[RECORD_SERIAL], fields === even ? 2 : 0);
  if (even.length && odd.length) {
    agent.serial = agent.lastSerial;
    agent.floorUnits = fields[3];
  }
  agent.spareUnits = fields[4];
  let at = RECORD_LINKS;
  for (const link of agent.links) {
    link.paid = fields[at++];
    link.credited = fields[at++];
  }
  agent.local = fields.slice(at, at + agent.local.length);
  agent.terms = fields.slice(at + agent.local.length);
}
