/**
 * The giver lowers its setpoint, stores its counter, and only then announces it; the taker raises its setpoint on
 * reading it. So no link has ever credited more than was paid, and the holdings add up to at most the whole.
 */
import { TOTAL } from "../optimizer/layout.ts";
import type { Agent, Link } from "../state.ts";
import { isDue } from "../time.ts";
import { MOST_FIELD } from "../wire/seal.ts";
import { ASK } from "../wire/status-fields.ts";
import { holding, worthUnder } from "./holding.ts";
import { writeRecord } from "./record.ts";
import { updateSetpoint } from "./setpoint.ts";

/** How many records may be written ahead of the pace of `wearMs`: for payments, and for an operator's change. */
export const PAYMENTS_AHEAD = 100;
export const CHANGES_AHEAD = 110;

/** What credited − paid should be on a link with this total. Both ends come to opposite results. */
export function partsOfTotal(totalUnits: number, worth: number): number {
  const parts = Math.floor(Math.abs(totalUnits) / worth);
  return totalUnits < 0 ? -parts : parts;
}

function owed(agent: Agent, link: Link, worth: number): number {
  const isSite = agent.settings.isSite;
  if (!(isSite ? link.inTree : worth)) return 0;
  const targetParts = isSite
    ? link.targetParts
    : partsOfTotal(agent.optimizer.linkRows[link.at + TOTAL], worth);
  return Math.min(link.credited - link.paid - targetParts, MOST_FIELD - link.paid);
}

/** Stores the next record if it is due, with all payments that can be made. Returns whether a payment must wait. */
export function payAndStore(agent: Agent): boolean {
  const settings = agent.settings;
  const worth = worthUnder(agent, agent.totalUnits);
  let spareParts = holding(agent) - agent.keptParts;
  const payees =
    spareParts > 0 && (!settings.hasMembership || agent.confirmed)
      ? agent.links.filter((link: Link) => link.joined && owed(agent, link, worth) > 0)
      : [];
  // Between two rounds a board may seem at rest, so the shorter wait counts from its last frame too.
  const restedMs = agent.code < 0 ? Math.max(agent.storedMs, agent.broadcastMs) : Infinity;
  const payMs = Math.min(agent.storedMs + settings.storeMs, restedMs + Math.ceil(settings.storeMs / 5));
  const dueMs = Math.min(agent.saveByMs, payees.length ? payMs : Infinity);
  const ahead = agent.saveByMs ? PAYMENTS_AHEAD : CHANGES_AHEAD;
  if (!isDue(agent, Math.max(dueMs, agent.wornUntilMs - ahead * settings.wearMs))) return payees.length > 0;
  for (const link of payees) {
    const parts = Math.min(spareParts, owed(agent, link, worth));
    spareParts -= parts;
    link.paid += parts;
    if (parts) link.outbox |= ASK;
  }
  updateSetpoint(agent);
  writeRecord(agent);
  return false;
}

/** Something has changed that the next record should hold, but that nothing waits for. */
export function saveSoon(agent: Agent): void {
  agent.saveByMs = Math.min(agent.saveByMs, agent.nowMs + agent.settings.wearMs);
  agent.unreported = true;
}
