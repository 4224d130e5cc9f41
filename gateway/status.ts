/** The fleet as the gateway now knows it: what the page, the metrics and Home Assistant all show. */

import type { Traffic } from "../grade/result.ts";
import { neighborsOf, oppositePlace } from "../plan/graph/graph.ts";
import { deviceAmount, unweighted } from "../plan/problem/coefficients.ts";
import type { Amount, Topology } from "../scenario/scenario.ts";
import type { Contact } from "./audit/auditor.ts";
import { clockMs } from "./audit/entry.ts";
import type { Verdict } from "./audit/verdict.ts";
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
  /** While a lowered total is not in force, `shedding` says why. */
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

function agentStatus(
  { plan, auditor, view }: Gateway,
  index: number,
  nowMs: number,
  why?: string,
): AgentStatus {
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
  const figures = view.figuresOf(index);
  if (!report || !figures) return status;
  const { minUnits, maxUnits } = figures;
  if (minUnits !== plan.minUnits[index]) status.min = own(auditor.amount(minUnits));
  if (maxUnits !== plan.maxUnits[index]) status.max = own(auditor.amount(maxUnits));
  status.share = auditor.amount(report.shareUnits);
  if (report.setpointUnits !== undefined) status.setpoint = deviceAmount(plan, index, report.setpointUnits);
  if (status.contact === "live") status.why = why;
  return status;
}

function linksOf({ plan, view }: Gateway, agents: AgentStatus[]): LinkStatus[] {
  const liveEnd = (index: number, place: number) =>
    agents[index].contact === "live" ? view.endOf(index, place) : undefined;
  const links: LinkStatus[] = [];
  for (const from of agents.keys()) {
    for (const [place, to] of neighborsOf(plan.graph, from).entries()) {
      if (to < from) continue;
      const ends = [liveEnd(from, place), liveEnd(to, oppositePlace(plan.graph, from, place))];
      let state: LinkStatus["state"] = ends.every((end) => end === "up") ? "up" : "unknown";
      if (ends.includes("down") || [from, to].some((i) => agents[i].contact === "offline")) state = "down";
      if (view.isClosed(from) || view.isClosed(to)) state = "closed";
      links.push({ from, to, state });
    }
  }
  return links;
}

export function statusOf(gateway: Gateway): FleetStatus {
  const { plan, auditor, view, setpoints } = gateway;
  const { lastSum } = auditor;
  const nowMs = clockMs();
  const agents = view.reasons().map((why, index) => agentStatus(gateway, index, nowMs, why));
  return {
    ...gateway.verdict,
    name: plan.scenario.name,
    unit: plan.scenario.unit,
    topology: plan.graph.topology,
    // The agents' figures are newer than the last review, and must not be called settled on its word alone.
    settled: gateway.settled && auditor.isSettled(nowMs),
    total: auditor.amount(auditor.totalUnits(nowMs)),
    shedding: auditor.sheddingNews(nowMs),
    inForce: auditor.isInForce(nowMs),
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
      ...view.traffic(),
      messagesPerSecond: gateway.frameRate.perSecond,
      reports: auditor.counts.reports,
    },
  };
}
