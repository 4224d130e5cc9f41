/**
 * What a board keeps in flash, sealed under the plan's id:
 *
 *     [FORMAT, local, facts, [generation, paid, credited] for each link]
 *
 * A record goes to both slots before anything in it is announced. So whichever slot is whole shows all that was ever
 * announced as paid, and a board with neither knows that it does not know.
 */

import { storedFacts } from "../facts.ts";
import type { Agent, Fact, Link } from "../state.ts";
import type { Bytes } from "../wire/packing.ts";
import { seal, unseal } from "../wire/seal.ts";

const FORMAT = 2;

export type StoredRecord = [format: number, local: number[], facts: Fact[], counters: number[][]];

export function writeRecord(agent: Agent): void {
  const counters = agent.links.map((link: Link) => [link.generation, link.paid, link.credited]);
  const record = seal(agent.port, agent.settings.planId, [FORMAT, agent.local, storedFacts(agent), counters]);
  agent.port.storeRecord(0, record);
  agent.port.storeRecord(1, record);
  agent.saveByMs = Infinity;
  agent.storedMs = agent.nowMs;
  agent.wornUntilMs = Math.max(agent.nowMs, agent.wornUntilMs) + agent.settings.wearMs;
  agent.unreported = true;
}

/** Where the power failed between the two writes, or a slot is damaged, this makes both slots alike again. */
export function readRecord(agent: Agent, slots: (Bytes | undefined)[]): StoredRecord | undefined {
  for (const slot of [0, 1]) {
    const record = unseal(agent.port, agent.settings.planId, slots[slot] || "");
    if (record) {
      if (slots[1 - slot] !== slots[slot]) agent.port.storeRecord(1 - slot, slots[slot] as Bytes);
      return record as unknown as StoredRecord;
    }
  }
  return undefined;
}
