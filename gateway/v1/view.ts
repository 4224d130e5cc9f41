/** A version 1 fleet, as the gateway sees it. */
import type { Fields } from "../../firmware/state.ts";
import { GONE, JOINING, LEAVING, SHEDDING, standingOf } from "../../firmware/v1/ledger/fleet-config.ts";
import { type Bytes, unpack } from "../../firmware/wire/packing.ts";
import { neighborsOf } from "../../plan/graph/graph.ts";
import type { Plan } from "../../plan/plan.ts";
import type { ResourcesPlan } from "../../plan/resources/plan.ts";
import type { Step } from "../../protocol/changes/step.ts";
import type { Wire } from "../../protocol/traffic/wire.ts";
import type { AgentReport } from "../../protocol/v1/agent-report.ts";
import { minOf } from "../../protocol/v1/audit.ts";
import { problemNow } from "../../protocol/v1/current-problem.ts";
import { nextStep } from "../../protocol/v1/next-step.ts";
import { type Topics, topicsOf } from "../../protocol/v1/topics.ts";
import { wireOf } from "../../protocol/v1/wire.ts";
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
  readonly wire: Wire;
  readonly followMs = 0;

  /** A resource's own topics end in its `suffix`. */
  constructor(
    readonly plan: Plan,
    setup = keeperSetupOf(plan),
    readonly resource?: string,
    suffix = "",
  ) {
    const topics = topicsOf(plan);
    this.auditor = new KeeperAuditor(setup);
    this.topics = {
      ...topics,
      report: (index) => topics.report(index) + suffix,
      link: (from, to) => topics.link(from, to) + suffix,
      inbox: (index) => topics.inbox(index) + suffix,
    };
    this.wire = wireOf(plan, suffix.length);
  }

  fieldsOf(payload: Bytes): Fields {
    return unpack(payload);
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

/** A board's agents have no cost of their own. What one reports as its setpoint is what the board may use of that resource. */
export function resourceViewsOf({ scenario, resources, boards }: ResourcesPlan): KeeperView[] {
  return resources.map((plan, r) => {
    const setup = keeperSetupOf(plan);
    const isLoose = boards.some(({ looseResources }) => looseResources.includes(r));
    Object.assign(setup.plan, { costCells: 0, sumOnly: isLoose ? "a coefficient below 0" : undefined });
    return new KeeperView(plan, setup, scenario.resources[r].id, `/${r}`);
  });
}
