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
import { LAP_PARTS, takeLaps } from "./laps.ts";
import { writeRecord } from "./record.ts";
import { updateSetpoint } from "./setpoint.ts";
import { spareOf } from "./spare.ts";

/**
 * How many records may be written ahead of the pace of `wearMs`: for payments; for those that keep a site's devices
 * on through a drop, which cannot wait; and for an operator's change.
 */
export const PAYMENTS_AHEAD = 50;
export const DROPS_AHEAD = 100;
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

/** What is paid to a dead board is lost with it. So a payment that is due waits for a sign of life from about then. */
export function isAnswering(agent: Agent, link: Link): boolean {
  return link.heardMs + 2 * agent.settings.retryMs >= link.owedMs;
}

/** Stores the next record if it is due, with all payments that can be made. Returns whether a payment must wait. */
export function payAndStore(agent: Agent): boolean {
  const settings = agent.settings;
  const worth = worthUnder(agent, agent.totalUnits);
  let spareParts = holding(agent) - agent.keptParts;
  // A site pays along a tree, which has no ring.
  if (!settings.isSite)
    spareParts = spareOf(
      spareParts,
      agent.links.map((link: Link) => (link.joined ? owed(agent, link, worth) : 0)),
    );
  const mayPay = spareParts > 0 && (!settings.hasMembership || agent.confirmed);
  const isDropping = settings.isSite && agent.limitUnits > agent.totalUnits;
  const ahead = agent.saveByMs ? (isDropping ? DROPS_AHEAD : PAYMENTS_AHEAD) : CHANGES_AHEAD;
  const allowedMs = agent.wornUntilMs - ahead * settings.wearMs;
  const payees: Link[] = [];
  let debts = 0;
  for (const link of agent.links) {
    if (mayPay && link.joined && owed(agent, link, worth) > 0) {
      debts++;
      // On worn flash it is asked a little early, or another link's payment would always take the next record.
      link.owedMs = Math.max(allowedMs - settings.storeMs, Math.min(link.owedMs, agent.nowMs));
      if (isAnswering(agent, link)) payees.push(link);
    } else link.owedMs = Infinity;
  }
  // Between two rounds a board may seem at rest, so the shorter wait counts from its last frame too.
  const restedMs = agent.code < 0 ? Math.max(agent.storedMs, agent.broadcastMs) : Infinity;
  const payMs = Math.min(agent.storedMs + settings.storeMs, restedMs + Math.ceil(settings.storeMs / 5));
  const dueMs = Math.min(agent.saveByMs, payees.length ? payMs : Infinity);
  if (!isDue(agent, Math.max(dueMs, allowedMs))) return debts > 0;
  agent.turns++;
  for (let at = 0; at < payees.length; at++) {
    // They take turns at being first, so that what is too little for all finds its way out of a ring.
    const link = payees[(at + agent.turns) % payees.length];
    const parts = Math.min(spareParts, owed(agent, link, worth));
    spareParts -= parts;
    link.paid += parts;
    link.owedMs = Infinity;
    if (parts) {
      link.outbox |= ASK;
      if (Math.min(link.paid, link.credited) > LAP_PARTS) takeLaps(link, 1);
    }
  }
  updateSetpoint(agent);
  writeRecord(agent);
  return debts > payees.length;
}

/** Something has changed that the next record should hold, but that nothing waits for. */
export function saveSoon(agent: Agent): void {
  agent.saveByMs = Math.min(agent.saveByMs, agent.nowMs + agent.settings.wearMs);
  agent.unreported = true;
}
