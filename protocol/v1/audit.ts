/**
 * The rules by which the simulator and the gateway judge agents' reports. Each compares only like with like,
 * so it holds for reports taken at different times. A breach is a sentence that names the board or link.
 */

import { deviceSetpoint } from "../../firmware/ledger/device-steps.ts";
import { spareOf } from "../../firmware/ledger/spare.ts";
import {
  entryOf,
  FLEET_TOTAL,
  GONE,
  LEAVING,
  MIN_SHIFT,
  ROOM,
  SHEDDING,
  shiftOf,
  standingOf,
  VERSION,
} from "../../firmware/v1/ledger/fleet-config.ts";
import { neighborsOf, oppositePlace } from "../../plan/graph/graph.ts";
import { toAmount } from "../../scenario/amounts.ts";
import { list } from "../../scenario/wording.ts";
import type { AgentReport, LinkReport } from "./agent-report.ts";
import type { AuditPlan } from "./audit-plan.ts";

/** The start, with what changes have added. */
export function baseOf(plan: AuditPlan, report: AgentReport): number {
  return (
    plan.startUnits[report.index] + shiftOf(report.terms, plan.fleet.terms, report.index, plan.fleet.keeper)
  );
}

/** The min that the keeper has approved. */
export function minOf(plan: AuditPlan, index: number, terms: number[]): number {
  return plan.minUnits[index] + entryOf(terms, index, MIN_SHIFT);
}

function holdingOf(plan: AuditPlan, report: AgentReport): number {
  return report.links.reduce((sum, link) => sum + link.creditedUnits - link.paidUnits, baseOf(plan, report));
}

/** What one report shows by itself. */
export function auditAgent(plan: AuditPlan, report: AgentReport): string | undefined {
  const { id } = plan.scenario.agents[report.index];
  const amount = (units: number): string => toAmount(units, plan.scale.decimals);
  const bookedUnits = report.links.reduce((sum, link) => sum + link.totalUnits, baseOf(plan, report));
  if (report.shareUnits !== bookedUnits) {
    return `${id}: its share (${amount(report.shareUnits)}) is not its start plus its link totals (${amount(bookedUnits)}).`;
  }
  const { setpointUnits, floorUnits } = report;
  if (setpointUnits === undefined) return undefined;
  const setpoint = (): string => `${id}: its setpoint (${amount(setpointUnits)})`;
  const lowestUnits = plan.lowestUnits[report.index];
  const maxUnits = report.local[1];
  if (setpointUnits > maxUnits) return `${setpoint()} is above its max (${amount(maxUnits)}).`;
  const active = report.serial > 0 && report.confirmed && !standingOf(report.terms, report.index);
  const leastUnits = Math.min(active ? Math.max(floorUnits, lowestUnits) : lowestUnits, maxUnits);
  if (setpointUnits < deviceSetpoint(leastUnits, plan.stepUnits[report.index], plan.onUnits[report.index])) {
    return `${setpoint()} is below its min (${amount(leastUnits)}).`;
  }
  // Only the keeper of a lowered total, and a board at its lowest, may use what they cannot show they hold.
  const inDebt = report.index === plan.fleet.keeper && report.terms[SHEDDING] > 0;
  const heldUnits = holdingOf(plan, report);
  const allowedUnits = !active ? lowestUnits : inDebt ? Math.max(heldUnits, floorUnits) : heldUnits;
  if (setpointUnits > allowedUnits) return `${setpoint()} is above what it holds (${amount(allowedUnits)}).`;
  return undefined;
}

/** The two ends of the link at `place` among the first report's links. */
export function endsOf(
  plan: AuditPlan,
  here: AgentReport,
  place: number,
  there: AgentReport,
): [LinkReport, LinkReport] {
  return [here.links[place], there.links[oppositePlace(plan.graph, here.index, place)]];
}

/** Whether two ends are in the same epoch, between the same two lives, so that their totals can be compared. */
export function inSameEpoch(plan: AuditPlan, here: AgentReport, place: number, there: AgentReport): boolean {
  const [near, far] = endsOf(plan, here, place, there);
  const sameLives = near.peerLife === there.life && far.peerLife === here.life;
  return sameLives && near.joined && far.joined && here.epoch === there.epoch;
}

/** Two ends at the same epoch and sequence number hold equal and opposite totals. */
export function auditLink(
  plan: AuditPlan,
  here: AgentReport,
  place: number,
  there: AgentReport,
): string | undefined {
  const [near, far] = endsOf(plan, here, place, there);
  if (near.totalUnits + far.totalUnits === 0 || near.sequence !== far.sequence) return undefined;
  if (!inSameEpoch(plan, here, place, there)) return undefined;
  const [from, to] = [here, there].map((report) => plan.scenario.agents[report.index].id);
  const [got, gave] = [near.totalUnits, -far.totalUnits].map((units) => toAmount(units, plan.scale.decimals));
  return (
    `link ${from}–${to}: at epoch ${here.epoch}, sequence number ${near.sequence}, ` +
    `${from} has booked ${got} coming in, but ${to} has booked ${gave} going out.`
  );
}

/** A keeper that loses its record goes by what its members have stored. These are they, until one has its terms. */
export function awaitedWitnesses(
  plan: AuditPlan,
  reports: (AgentReport | undefined)[],
  terms: number[],
): number[] {
  const members = neighborsOf(plan.graph, plan.fleet.keeper).filter((i) => !standingOf(terms, i));
  const hasStored = (i: number): boolean =>
    Boolean(reports[i]?.serial) && reports[i]?.terms[VERSION] === terms[VERSION];
  return !terms[VERSION] || members.some(hasStored) ? [] : members;
}

/**
 * Whether the keeper's total is in force, and if not, which boards it waits for: to shed, or to store it.
 * `reports` holds each agent's latest.
 */
export function sheddingOf(
  plan: AuditPlan,
  reports: (AgentReport | undefined)[],
): { inForce: boolean; waitingFor: number[] } {
  const keeper = reports[plan.fleet.keeper];
  if (!keeper?.serial) return { inForce: false, waitingFor: [plan.fleet.keeper] };
  const { terms } = keeper;
  const witnesses = awaitedWitnesses(plan, reports, terms);
  if (!terms[SHEDDING]) return { inForce: witnesses.length === 0, waitingFor: witnesses };
  const waitingFor: number[] = [];
  let spareUnits = 0;
  for (let i = 0; i < plan.startUnits.length; i++) {
    const report = reports[i];
    if (standingOf(terms, i) >= GONE) continue;
    // A wiped board that has set nothing yet has left its device as it was.
    if (report?.terms[VERSION] === terms[VERSION] && report.setpointUnits !== undefined)
      spareUnits += report.spareUnits;
    else waitingFor.push(i);
  }
  if (waitingFor.length === 0 && witnesses.length > 0) return { inForce: false, waitingFor: witnesses };
  // More spare than room means that a raised min is still unfunded; then only repaying the keeper will do.
  return { inForce: waitingFor.length === 0 && spareUnits <= terms[ROOM], waitingFor };
}

/** For boards that report a depth of −1. */
export function strandedReason(ids: string[]): string {
  return (
    "An operator is needed: switch every device off, erase every board's records, and start the fleet again. " +
    `Records were lost at both ends of a link, and what was paid over it is not known to ${list(ids, "and")}.`
  );
}

/** For a board without a record, whose link to this one is frozen. */
export function halfDoneReason(id: string): string {
  return `Finish the leave or release of ${id} with "sumkeep set", or let it join again.`;
}

/** The neighbors whose leave keeps a board from storing its record again. */
export function leavingBeside(plan: AuditPlan, { index, serial, terms }: AgentReport): number[] {
  if (serial || index === plan.fleet.keeper) return [];
  return neighborsOf(plan.graph, index).filter((j) => standingOf(terms, j) === LEAVING);
}

/** The keeper's total, which may not be in force yet. */
export function totalOf(report: Pick<AgentReport, "terms">): number {
  return report.terms[FLEET_TOTAL];
}

/** Whether these reports show every member at rest in the same round, with all that can be paid, paid. */
export function isSettled(plan: AuditPlan, reports: (AgentReport | undefined)[]): boolean {
  const keeper = reports[plan.fleet.keeper];
  if (!keeper || keeper.terms[SHEDDING]) return false;
  const { terms } = keeper;
  for (let i = 0; i < plan.startUnits.length; i++) {
    if (standingOf(terms, i)) continue;
    const here = reports[i];
    if (!here?.serial || !here.confirmed || here.unsaved || here.terms[VERSION] !== terms[VERSION])
      return false;
    const debts = here.links.map((link) =>
      link.joined ? link.creditedUnits - link.paidUnits - link.totalUnits : 0,
    );
    const canPay = spareOf(holdingOf(plan, here) - Math.min(minOf(plan, i, terms), here.local[1]), debts) > 0;
    for (const [place, j] of neighborsOf(plan.graph, i).entries()) {
      if (standingOf(terms, j)) continue;
      const there = reports[j];
      if (!there || !here.atRest || !inSameEpoch(plan, here, place, there)) return false;
      const [near, far] = endsOf(plan, here, place, there);
      if (near.dropped || near.sequence !== far.sequence || near.paidUnits !== far.creditedUnits)
        return false;
      if (canPay && debts[place] > 0) return false;
    }
  }
  return true;
}
