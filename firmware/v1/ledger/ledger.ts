/**
 * Real resource, which follows the link totals as payments. The giver lowers its setpoint, stores its
 * counter, and only then announces it; the taker raises its setpoint on reading it. So no link has ever
 * credited more than was paid, and the holdings add up to at most the total.
 */

import { deviceSetpoint } from "../../ledger/device-steps.ts";
import { spareOf } from "../../ledger/spare.ts";
import { FINE, TOTAL } from "../../optimizer/layout.ts";
import { WITH_MEMBERSHIP } from "../features.ts";
import type { Agent, Link } from "../state.ts";
import { ASK } from "../wire/status-fields.ts";
import { refresh } from "./changes.ts";
import { KEPT, SHEDDING } from "./fleet-config.ts";
import { holding, leastOf } from "./holding.ts";
import { isActive } from "./membership.ts";
import { writeRecord } from "./record.ts";

/** Changes may write this many times ahead of the pace that payments keep. */
export const WRITES_AHEAD = 3;

function usable(agent: Agent): number | undefined {
  const settings = agent.settings;
  // Once its depth lets others go on, a board must not leave its device at a setpoint from before its record was lost.
  if (!agent.serial) return agent.depth ? settings.lowestUnits : settings.bootUnits;
  if (WITH_MEMBERSHIP && !isActive(agent)) return settings.lowestUnits;
  let units = holding(agent);
  if (agent.terms[SHEDDING]) {
    units = Math.min(units, agent.minUnits + Math.floor((agent.spareUnits * agent.terms[KEPT]) / FINE));
  }
  return Math.max(units, agent.floorUnits);
}

/** `onlyDown` is for state that is not stored yet: it may lower the setpoint, but not raise it. */
export function updateSetpoint(agent: Agent, onlyDown?: boolean): void {
  const settings = agent.settings;
  const available = usable(agent);
  if (available === undefined) return;
  const units = deviceSetpoint(Math.min(available, agent.local[1]), settings.stepUnits, settings.onUnits);
  if (units === agent.setpointUnits || (onlyDown && !(units < (agent.setpointUnits as number)))) return;
  agent.setpointUnits = units;
  agent.unreported = true;
  agent.port.applySetpoint(units);
}

/** How much of a debt a board can pay without going below its min. */
export function payment(owedUnits: number, heldUnits: number, minUnits: number): number {
  return Math.max(0, Math.min(owedUnits, heldUnits - minUnits));
}

function owed(agent: Agent, link: Link): number {
  if (!link.joined || (WITH_MEMBERSHIP && (!agent.confirmed || link.closed))) return 0;
  return link.credited - link.paid - agent.optimizer.linkRows[link.at + TOTAL];
}

/** What the board can pay now, in all. */
function payable(agent: Agent): number {
  const debts = agent.links.map((link: Link) => owed(agent, link));
  return debts.some((units: number) => units > 0) ? spareOf(holding(agent) - leastOf(agent), debts) : 0;
}

export function needsCommit(agent: Agent): boolean {
  return agent.unsaved || payable(agent) > 0;
}

/** The earliest time at which a change may be stored. */
export function changeMs(agent: Agent): number {
  return agent.nextStoreMs - WRITES_AHEAD * agent.settings.storeMs;
}

/** Pays what is owed, lowers the setpoint and stores the result. Frames announce it afterwards. */
export function commit(agent: Agent): void {
  const floorUnits = agent.floorUnits;
  agent.floorUnits = Math.min(leastOf(agent), Math.max(floorUnits, holding(agent)));
  let spareUnits = payable(agent);
  for (let at = 0; at < agent.links.length; at++) {
    // They take turns at being first, so that what is too little for all finds its way out of a ring.
    const link = agent.links[(at + agent.serial) % agent.links.length];
    const units = payment(owed(agent, link), spareUnits, 0);
    spareUnits -= units;
    link.paid += units;
    if (units && !link.dropped) link.outbox |= ASK;
  }
  // If the port throws, the agent stays silent for good: it must never announce what it has not stored.
  agent.quietUntilMs = Infinity;
  updateSetpoint(agent, true);
  writeRecord(agent);
  agent.quietUntilMs = 0;
  // After the write, since only a board with a record aims above a min that it is short of.
  if (agent.floorUnits !== floorUnits) refresh(agent);
  agent.nextStoreMs = Math.max(agent.nowMs, agent.nextStoreMs) + agent.settings.storeMs;
  agent.unsaved = false;
  agent.unreported = true;
}

/** Takes in the neighbor's counters. Both only ever grow, so a repeat or a late frame does nothing. */
export function readCounters(agent: Agent, link: Link, paid: number, credited: number): void {
  if (paid > link.credited || credited > link.paid) agent.unsaved = true;
  link.credited = Math.max(link.credited, paid);
  link.paid = Math.max(link.paid, credited);
  link.peerCredited = Math.max(link.peerCredited, credited);
}
