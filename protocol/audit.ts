/**
 * The rules by which the simulator and the gateway judge version 2 reports. Each compares only like with like, so it
 * holds for reports taken at different times. A breach is a sentence that names the board or link.
 */
import { TOTAL_KEY } from "../firmware/facts.ts";
import { deviceSetpoint } from "../firmware/ledger/device-steps.ts";
import { FENCED } from "../firmware/ledger/membership.ts";
import { startUnits } from "../firmware/rounds/aims.ts";
import type { LedgerPlan } from "../plan/ledger-plan.ts";
import { toAmount } from "../scenario/amounts.ts";
import type { AgentReport, Reports } from "./agent-report.ts";
import { endToward, factsOf, holdingOf, holdsFact, standingOf, usableUnder, worthOf } from "./fleet-facts.ts";

/** A board's share before any transfer, under a total. */
export function startUnder(plan: LedgerPlan, index: number, totalUnits: number): number {
  const { lowestUnits, partsBefore, startParts } = plan.agents[index];
  return startUnits(lowestUnits, partsBefore, startParts, worthOf(plan, totalUnits));
}

/** By how much a report's share is not its start plus its link totals. A site keeps no such books. */
export function shareErrorOf(plan: LedgerPlan, report: AgentReport): number {
  if (plan.isSite) return 0;
  const restUnits = report.shareUnits - startUnder(plan, report.index, report.totalUnits);
  return report.links.reduce((rest, link) => rest - link.totalUnits, restUnits);
}

/** What one report shows by itself. */
export function auditAgent(plan: LedgerPlan, report: AgentReport): string | undefined {
  const { index, setpointUnits, maxUnits } = report;
  const { id, lowestUnits, stepUnits, onUnits } = plan.agents[index];
  const amount = (units: number): string => toAmount(units, plan.decimals);
  const errorUnits = shareErrorOf(plan, report);
  if (errorUnits) {
    const booked = amount(report.shareUnits - errorUnits);
    return `${id}: its share (${amount(report.shareUnits)}) is not its start plus its link totals (${booked}).`;
  }
  const setpoint = (): string => `${id}: its setpoint (${amount(setpointUnits)})`;
  if (setpointUnits > maxUnits) return `${setpoint()} is above its max (${amount(maxUnits)}).`;
  if (setpointUnits < deviceSetpoint(lowestUnits, stepUnits, onUnits))
    return `${setpoint()} is below its min (${amount(lowestUnits)}).`;
  const heldParts = holdingOf(plan, report);
  // One that may have been released has counters from before and after, until it has heard all.
  if (report.recorded && report.confirmed && heldParts < 0)
    return `${id}: it has paid out more than it held.`;
  const isActive = report.recorded && report.confirmed && !standingOf(plan, factsOf([report]), index);
  const allowedUnits = usableUnder(plan, index, isActive ? heldParts : 0, report.limitUnits);
  if (setpointUnits > allowedUnits) return `${setpoint()} is above what it holds (${amount(allowedUnits)}).`;
  return undefined;
}

/** Whether two neighbors are in the same session and epoch, so that their totals can be compared. */
export function inSameEpoch(plan: LedgerPlan, here: AgentReport, there: AgentReport): boolean {
  const [near, far] = [endToward(plan, here, there.index), endToward(plan, there, here.index)];
  return near.joined && far.joined && near.session === far.session && here.epoch === there.epoch;
}

/** By how much two neighbors' totals are not opposite, after the same round. */
export function linkErrorOf(plan: LedgerPlan, here: AgentReport, there: AgentReport): number {
  if (here.round !== there.round || !inSameEpoch(plan, here, there)) return 0;
  return endToward(plan, here, there.index).totalUnits + endToward(plan, there, here.index).totalUnits;
}

export function auditLink(plan: LedgerPlan, here: AgentReport, there: AgentReport): string | undefined {
  const errorUnits = linkErrorOf(plan, here, there);
  if (!errorUnits) return undefined;
  const [from, to] = [here, there].map((report) => plan.agents[report.index].id);
  const gotUnits = endToward(plan, here, there.index).totalUnits;
  const [got, gave] = [gotUnits, gotUnits - errorUnits].map((units) => toAmount(units, plan.decimals));
  return (
    `link ${from}–${to}: at epoch ${here.epoch}, round ${here.round}, ` +
    `${from} has booked ${got} coming in, but ${to} has booked ${gave} going out.`
  );
}

/**
 * Whether these reports show every board at rest under the same facts and total, with every payment credited.
 * `canTalk` leaves out the boards and links that a fault keeps apart.
 */
export function isSettled(
  plan: LedgerPlan,
  reports: Reports,
  canTalk: (one: number, other: number) => boolean = () => true,
): boolean {
  const facts = factsOf(reports.filter((_, i) => canTalk(i, i)));
  const isOpen = (i: number): boolean => standingOf(plan, facts, i) < FENCED;
  return plan.agents.every(({ neighbors }, i) => {
    const here = reports[i];
    if (!canTalk(i, i)) return true;
    // A total may yet come by way of a board that is gone.
    if (!isOpen(i))
      return neighbors.every(
        (j) => !here || !canTalk(i, j) || holdsFact(here, factsOf([reports[j]])[TOTAL_KEY]),
      );
    if (!here?.recorded || !here.atRest || here.unsaved) return false;
    return neighbors.every((j, place) => {
      const there = reports[j];
      if (there && canTalk(i, j) && !there.facts.every((fact) => holdsFact(here, fact))) return false;
      if (!isOpen(j) || !canTalk(i, j)) return !here.links[place].joined;
      if (!there || !here.confirmed || !inSameEpoch(plan, here, there)) return false;
      const isCredited = here.links[place].paidParts === endToward(plan, there, i).creditedParts;
      return here.round === there.round && isCredited && here.totalUnits === there.totalUnits;
    });
  });
}
