/** A version 1 fleet, as the gateway sees it. */
import type { Fields } from "../../firmware/state.ts";
import { GONE, JOINING, LEAVING, SHEDDING, standingOf } from "../../firmware/v1/ledger/fleet-config.ts";
import { type Bytes, unpack } from "../../firmware/wire/packing.ts";
import type { Traffic } from "../../grade/result.ts";
import { neighborsOf } from "../../plan/graph/graph.ts";
import type { Plan } from "../../plan/plan.ts";
import type { Step } from "../../protocol/changes/step.ts";
import type { AgentReport } from "../../protocol/v1/agent-report.ts";
import { minOf } from "../../protocol/v1/audit.ts";
import { problemNow } from "../../protocol/v1/current-problem.ts";
import { nextStep } from "../../protocol/v1/next-step.ts";
import { type Topics, topicsOf } from "../../protocol/v1/topics.ts";
import { TrafficCount } from "../../protocol/v1/traffic.ts";
import type { Change } from "../../scenario/scenario.ts";
import { keeperSetupOf } from "../audit/setup.ts";
import { KeeperAuditor } from "../audit/v1/auditor.ts";
import { CUT_OFF, isIdle, limitReason, priceReason, UNCONFIRMED, WAITING } from "../reasons.ts";
import type { BoardFigures, View } from "../view.ts";

const STANDINGS: Record<number, string> = {
  [LEAVING]: "leaving",
  [GONE]: "not a member",
  [JOINING]: "joining",
};

export class KeeperView implements View {
  readonly auditor: KeeperAuditor;
  readonly topics: Topics;
  readonly frameFilters: string[];
  readonly followMs = 0;
  private readonly frames: TrafficCount;

  constructor(readonly plan: Plan) {
    this.auditor = new KeeperAuditor(keeperSetupOf(plan));
    this.topics = topicsOf(plan);
    this.frameFilters = [...plan.startUnits.keys()].map(this.topics.inbox);
    this.frames = new TrafficCount(plan);
  }

  fieldsOf(payload: Bytes): Fields {
    return unpack(payload);
  }

  count(topic: string, payload: Bytes): void {
    if (/^\/\d+\/\d+$/.test(topic.slice(this.topics.base.length)))
      this.frames.addMessage(topic.length, payload);
  }

  traffic(): Traffic {
    return this.frames.totals();
  }

  nextStep(isHeard: (index: number) => boolean, change: Change): Step {
    const reports = this.auditor.reports.map((report, i) => (isHeard(i) ? report : undefined));
    return nextStep(this.plan, reports, change);
  }

  figuresOf(index: number): BoardFigures | undefined {
    const report = this.auditor.reports[index];
    return (
      report && { ...report, minUnits: minOf(this.plan, index, report.terms), maxUnits: report.local[1] }
    );
  }

  reasons(): (string | undefined)[] {
    return this.auditor.reports.map((report) => report && this.reasonOf(report));
  }

  isClosed(index: number): boolean {
    return standingOf(this.auditor.terms, index) > 0;
  }

  endOf(index: number, place: number): "up" | "down" | undefined {
    const end = this.auditor.reports[index]?.links[place];
    return end?.dropped ? "down" : end?.peerLife ? "up" : undefined;
  }

  problemNow(): ReturnType<View["problemNow"]> {
    return problemNow(this.plan, this.auditor.reports);
  }

  private reasonOf(report: AgentReport): string {
    const { plan } = this;
    const { index, setpointUnits = 0, terms } = report;
    const figures = this.figuresOf(index) as BoardFigures;
    if (report.depth < 0) return "lost its flash, as did a neighbor: needs an operator";
    if (!report.serial) return WAITING;
    if (standingOf(terms, index)) return STANDINGS[standingOf(terms, index)];
    if (!report.confirmed) return UNCONFIRMED;
    const neighbors = neighborsOf(plan.graph, index);
    const open = report.links.filter((_, place) => !standingOf(terms, neighbors[place]));
    if (open.length && open.every((link) => link.dropped)) return CUT_OFF;
    if (isIdle(plan, index, figures)) return "idle";
    if (terms[SHEDDING]) return "shedding for a lower total";
    return (
      limitReason(plan, index, figures, setpointUnits) ??
      priceReason(plan, index, figures, !report.atRest && open.length > 0)
    );
  }
}
