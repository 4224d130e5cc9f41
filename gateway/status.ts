/** The fleet as the gateway now knows it: what the page, the metrics and Home Assistant all show. */

import { neighborsOf, oppositePlace } from "../plan/graph/graph.ts";
import { readingsOf } from "../plan/meter.ts";
import { deviceAmount, unweighted } from "../plan/problem/coefficients.ts";
import { shortened } from "../report/text.ts";
import type { Amount, Topology } from "../scenario/scenario.ts";
import type { Contact } from "./audit/auditor.ts";
import { clockMs } from "./audit/entry.ts";
import type { Verdict } from "./audit/verdict.ts";
import type { Gateway } from "./gateway.ts";
import type { DayStack } from "./history/day-stack.ts";
import type { History } from "./history/history.ts";
import type { CountedTraffic } from "./traffic.ts";
import type { View } from "./view.ts";

/** Of a payload that cannot be read, in characters. */
const MOST_SHOWN = 120;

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

export interface MeterStatus {
  /** Whether its readings are younger than the timeout. If not, `total` is the fallback. */
  heard: boolean;
  total: Amount;
  /** Since the oldest of its readings. */
  silentMs?: number;
  /** A sentence, if its last payload held no number. */
  flaw?: string;
}

/** The times count from now, and so are below zero. A layer begins with each of `firsts`. */
export interface DayStatus {
  firsts: number[];
  sliceMs: number;
  slices: { fromMs: number; toMs: number; layers: number[]; total: number }[];
}

/** Of one total. All resources have the same verdict, name, boards, links and traffic. */
export interface FleetStatus extends Verdict {
  name?: string;
  resource?: string;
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
  meter?: MeterStatus;
  /** Whether its boards allocate from each other's offers, and so run no rounds. */
  isSite: boolean;
  recent: RecentSum[];
  day: DayStatus;
  agents: AgentStatus[];
  links: LinkStatus[];
  traffic: CountedTraffic & { messagesPerSecond: number; socketBytesPerSecond: number; reports: number };
}

function agentStatus(view: View, index: number, nowMs: number, why?: string): AgentStatus {
  const { plan, auditor } = view;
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

function linksOf(view: View, agents: AgentStatus[]): LinkStatus[] {
  const { plan } = view;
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

export function meterStatusOf({ plan, auditor }: View, nowMs: number): MeterStatus | undefined {
  const { meter } = auditor;
  if (!meter || !plan.scenario.meter) return undefined;
  const { unreadable } = meter;
  const status: MeterStatus = {
    heard: meter.isHeard(nowMs),
    total: auditor.amount(meter.totalUnits(nowMs)),
    silentMs: meter.silentMs(nowMs),
  };
  if (!unreadable) return status;
  const { topic, path } = readingsOf(plan.scenario.meter)[unreadable.place];
  const payload = shortened(Buffer.from(unreadable.payload, "latin1").toString(), MOST_SHOWN);
  status.flaw = `${topic} holds no number${path ? ` at ${path}` : ""}, and is ignored: ${payload}`;
  return status;
}

function dayOf({ plan }: View, day: DayStack, nowMs: number): DayStatus {
  const { unit } = plan.scale;
  const slices = day.slices().map(({ fromMs, toMs, layerUnits, totalUnits }) => ({
    fromMs: fromMs - nowMs,
    toMs: Math.min(0, toMs - nowMs),
    layers: layerUnits.map((units) => units * unit),
    total: totalUnits * unit,
  }));
  return { firsts: day.firsts, sliceMs: day.sliceMs, slices };
}

/** One for each resource. */
export function statusesOf(gateway: Gateway): FleetStatus[] {
  return gateway.views.map((view, r) => statusOf(gateway, view, gateway.histories[r]));
}

function statusOf(gateway: Gateway, view: View, { setpoints, recent, day }: History): FleetStatus {
  const { plan, auditor } = view;
  const { traffic, audits } = gateway;
  const { lastSum } = auditor;
  const nowMs = clockMs();
  const agents = view.reasons().map((why, index) => agentStatus(view, index, nowMs, why));
  return {
    ...gateway.verdict,
    name: plan.scenario.name,
    resource: view.resource,
    unit: plan.scenario.unit,
    topology: plan.graph.topology,
    // The agents' figures are newer than the last review, and must not be called settled on its word alone.
    settled: gateway.settled && audits.isSettled(nowMs),
    total: auditor.amount(auditor.totalUnits(nowMs)),
    shedding: auditor.sheddingNews(nowMs),
    inForce: auditor.isInForce(nowMs),
    setpoints: setpoints && { sum: auditor.amount(setpoints.sumUnits), ageMs: nowMs - setpoints.atMs },
    shares: lastSum && {
      sum: auditor.amount(lastSum.shareUnits),
      inTransit: auditor.amount(lastSum.transitUnits),
      round: lastSum.round,
    },
    meter: meterStatusOf(view, nowMs),
    isSite: plan.site !== undefined,
    day: dayOf(view, day, nowMs),
    recent: recent.samples.map(({ atMs, totalUnits, sumUnits, shedding }) => ({
      ageMs: nowMs - atMs,
      total: totalUnits && totalUnits * plan.scale.unit,
      sum: sumUnits && sumUnits * plan.scale.unit,
      shedding,
    })),
    agents,
    links: linksOf(view, agents),
    traffic: {
      ...traffic.totals(nowMs),
      messagesPerSecond: traffic.messagesPerSecond,
      socketBytesPerSecond: traffic.socketBytesPerSecond,
      reports: audits.counts.reports,
    },
  };
}
