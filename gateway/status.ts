/** The fleet as the gateway now knows it: what the page, the metrics and Home Assistant all show. */

import { deviceSetpoint } from "../firmware/ledger/device-steps.ts";
import { DEAD_BAND } from "../firmware/optimizer/v1/hard-limit.ts";
import {
  FLEET_TOTAL,
  GONE,
  JOINING,
  LEAVING,
  SHEDDING,
  standingOf,
} from "../firmware/v1/ledger/fleet-config.ts";
import type { Traffic } from "../grade/result.ts";
import { neighborsOf, oppositePlace } from "../plan/graph/graph.ts";
import type { Plan } from "../plan/plan.ts";
import { deviceAmount, unweighted } from "../plan/problem/coefficients.ts";
import type { AgentReport } from "../protocol/v1/agent-report.ts";
import { minOf, sheddingOf } from "../protocol/v1/audit.ts";
import type { Amount, Topology } from "../scenario/scenario.ts";
import type { Contact } from "./audit/auditor.ts";
import { clockMs } from "./audit/entry.ts";
import { sheddingNews, type Verdict } from "./audit/verdict.ts";
import type { Gateway } from "./gateway.ts";

export interface AgentStatus {
  id: string;
  contact: Contact;
  /** Since the board itself last reported. */
  silentMs?: number;
  /** Whether the fleet is complete without it. */
  gone: boolean;
  /** From its latest report, which says nothing of the present unless `contact` is "live". */
  share?: Amount;
  /** The setpoint and limits are in the device's own terms: times this, they are shares. */
  coefficient?: Amount;
  setpoint?: Amount;
  min?: Amount;
  max?: Amount;
  /** Why the setpoint is what it is. */
  why?: string;
}

export interface LinkStatus {
  /** Places in the scenario. */
  from: number;
  to: number;
  state: "up" | "down" | "closed" | "unknown";
}

/** An amount is absent where it was not known. */
export interface RecentSum {
  ageMs: number;
  total?: number;
  sum?: number;
  shedding: boolean;
}

export interface FleetStatus extends Verdict {
  name?: string;
  unit?: string;
  topology?: Topology;
  settled: boolean;
  /** The keeper's. While a lowered total is not in force, `shedding` says why. */
  total: Amount;
  inForce: boolean;
  shedding?: string;
  /** The last sum of setpoints that fitted one moment, and how long ago that was. */
  setpoints?: { sum: Amount; ageMs: number };
  /** The last round whose shares were added up. */
  shares?: { sum: Amount; inTransit: Amount; round: number };
  recent: RecentSum[];
  agents: AgentStatus[];
  links: LinkStatus[];
  traffic: Traffic & { messagesPerSecond: number; reports: number };
}

function whyOf(plan: Plan, report: AgentReport): string {
  const { index, setpointUnits = 0, terms } = report;
  const standing = standingOf(terms, index);
  if (report.depth < 0) return "lost its flash, as did a neighbor: needs an operator";
  if (!report.serial) return "waiting for its neighbors";
  if (standing)
    return { [LEAVING]: "leaving", [GONE]: "not a member", [JOINING]: "joining" }[standing] as string;
  if (!report.confirmed) return "waiting to hear that it is still a member";
  const neighbors = neighborsOf(plan.graph, index);
  const open = report.links.filter((_, place) => !standingOf(terms, neighbors[place]));
  if (open.length && open.every((link) => link.dropped)) return "cut off: using what it holds";
  if (report.local[1] <= minOf(plan, index, terms) && report.local[1] < plan.maxUnits[index]) return "idle";
  if (terms[SHEDDING]) return "shedding for a lower total";
  if (setpointUnits === 0 && plan.onUnits[index] > 0) return "off: share too small";
  if (setpointUnits >= deviceSetpoint(report.local[1], plan.stepUnits[index], plan.onUnits[index]))
    return "at its max";
  if (setpointUnits <= minOf(plan, index, terms)) return "at its min";
  if (Math.abs(report.multiplier) > (plan.fleet.deadBand ?? DEAD_BAND) && report.atRest)
    return report.multiplier > 0 ? "at its max" : "at its min";
  if (!report.atRest && open.length) return "moving toward the price";
  return plan.stepUnits[index] > 1 ? "at the price, rounded down" : "at the price";
}

function agentStatus({ plan, auditor }: Gateway, index: number, nowMs: number): AgentStatus {
  const { id, min, max } = plan.scenario.agents[index];
  const { heardMs } = auditor.boards[index];
  const report = auditor.reports[index];
  const own = (amount: Amount): Amount => unweighted(plan, index, amount);
  const status: AgentStatus = {
    id,
    contact: auditor.contactOf(index, nowMs),
    silentMs: heardMs === undefined ? undefined : nowMs - heardMs,
    gone: auditor.isGone(index),
    coefficient: plan.coefficients?.[index],
    min: min && own(min),
    max: max && own(max),
  };
  if (!report) return status;
  const minUnits = minOf(plan, index, report.terms);
  if (minUnits !== plan.minUnits[index]) status.min = own(auditor.amount(minUnits));
  if (report.local[1] !== plan.maxUnits[index]) status.max = own(auditor.amount(report.local[1]));
  status.share = auditor.amount(report.shareUnits);
  if (report.setpointUnits !== undefined) status.setpoint = deviceAmount(plan, index, report.setpointUnits);
  if (status.contact === "live") status.why = whyOf(plan, report);
  return status;
}

function linksOf({ plan, auditor }: Gateway, agents: AgentStatus[]): LinkStatus[] {
  const liveEnd = (index: number, place: number) =>
    agents[index].contact === "live" ? auditor.reports[index]?.links[place] : undefined;
  const links: LinkStatus[] = [];
  for (const from of agents.keys()) {
    for (const [place, to] of neighborsOf(plan.graph, from).entries()) {
      if (to < from) continue;
      const ends = [liveEnd(from, place), liveEnd(to, oppositePlace(plan.graph, from, place))];
      let state: LinkStatus["state"] = ends.every((end) => end?.peerLife) ? "up" : "unknown";
      if (ends.some((end) => end?.dropped) || [from, to].some((i) => agents[i].contact === "offline"))
        state = "down";
      if (standingOf(auditor.terms, from) || standingOf(auditor.terms, to)) state = "closed";
      links.push({ from, to, state });
    }
  }
  return links;
}

export function statusOf(gateway: Gateway): FleetStatus {
  const { plan, auditor, meter, setpoints } = gateway;
  const { lastSum } = auditor;
  const nowMs = clockMs();
  const { inForce } = sheddingOf(plan, auditor.reports);
  const agents = plan.scenario.agents.map((_, index) => agentStatus(gateway, index, nowMs));
  return {
    ...gateway.verdict,
    name: plan.scenario.name,
    unit: plan.scenario.unit,
    topology: plan.graph.topology,
    // The agents' figures are newer than the last review, and must not be called settled on its word alone.
    settled: gateway.settled && auditor.isSettled(nowMs),
    total: auditor.amount(auditor.terms[FLEET_TOTAL]),
    shedding: sheddingNews(auditor),
    inForce,
    setpoints: setpoints && { sum: auditor.amount(setpoints.sumUnits), ageMs: nowMs - setpoints.atMs },
    shares: lastSum && {
      sum: auditor.amount(lastSum.shareUnits),
      inTransit: auditor.amount(lastSum.transitUnits),
      round: lastSum.round,
    },
    recent: gateway.recent.samples.map(({ atMs, totalUnits, sumUnits, shedding }) => ({
      ageMs: nowMs - atMs,
      total: totalUnits && totalUnits * plan.scale.unit,
      sum: sumUnits && sumUnits * plan.scale.unit,
      shedding,
    })),
    agents,
    links: linksOf(gateway, agents),
    traffic: {
      ...meter.totals(),
      messagesPerSecond: meter.messagesPerSecond,
      reports: auditor.counts.reports,
    },
  };
}
