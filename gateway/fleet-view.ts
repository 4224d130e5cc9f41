/** A version 2 fleet, as the gateway sees it. */
import { FENCED, GONE, STANDBY } from "../firmware/ledger/membership.ts";
import type { Fields } from "../firmware/state.ts";
import type { Bytes } from "../firmware/wire/packing.ts";
import { unseal } from "../firmware/wire/seal.ts";
import type { Why } from "../grade/result.ts";
import { whyOf } from "../grade/sites/why.ts";
import { followMsOf } from "../plan/agent-settings.ts";
import type { Plan } from "../plan/plan.ts";
import type { AgentReport } from "../protocol/agent-report.ts";
import { nextStep } from "../protocol/changes/next-step.ts";
import type { Step } from "../protocol/changes/step.ts";
import { CRC } from "../protocol/checksum.ts";
import { offersNow, problemNow } from "../protocol/current-problem.ts";
import { type Topics, topicsOf } from "../protocol/topics.ts";
import { wireOf } from "../protocol/traffic/count.ts";
import type { Wire } from "../protocol/traffic/wire.ts";
import type { Change } from "../scenario/scenario.ts";
import { FleetAuditor } from "./audit/fleet-auditor.ts";
import { fleetSetupOf } from "./audit/setup.ts";
import { CUT_OFF, isIdle, limitReason, priceReason, UNCONFIRMED, WAITING } from "./reasons.ts";
import type { BoardFigures, View } from "./view.ts";

const STANDINGS: Record<number, string> = {
  [STANDBY]: "on standby",
  [FENCED]: "being released, or coming back",
  [GONE]: "not a member",
};

export class FleetView implements View {
  readonly auditor: FleetAuditor;
  readonly topics: Topics;
  readonly wire: Wire;
  readonly followMs: number;

  constructor(
    readonly plan: Plan,
    startMs: number,
  ) {
    this.auditor = new FleetAuditor(fleetSetupOf(plan), startMs);
    this.topics = topicsOf(plan);
    this.wire = wireOf(plan);
    this.followMs = followMsOf(plan);
  }

  fieldsOf(payload: Bytes): Fields {
    try {
      const fields = unseal(CRC, this.plan.fleet.planId, payload);
      return Array.isArray(fields) ? fields : [];
    } catch {
      // A right checksum does not make it JSON.
      return [];
    }
  }

  nextStep(isHeard: (index: number) => boolean, change: Change, startedMs: number): Step {
    const reports = this.auditor.reports.map((report, i) => (isHeard(i) ? report : undefined));
    return nextStep(this.plan, reports, change, startedMs);
  }

  figuresOf(index: number): BoardFigures | undefined {
    return this.auditor.reports[index];
  }

  reasons(): (string | undefined)[] {
    const { plan, auditor } = this;
    const { offers, totalUnits } = this.problemNow();
    const granted = auditor.reports.map((report, i) => report?.shareUnits ?? plan.lowestUnits[i]);
    const whys = offers && plan.site ? whyOf(offers, granted, totalUnits, plan.site.rotateMs) : [];
    return auditor.reports.map((report, i) => report && this.reasonOf(report, whys[i]));
  }

  isClosed(index: number): boolean {
    return this.auditor.standingOf(index) >= FENCED;
  }

  endOf(index: number, place: number): "up" | "down" | undefined {
    const end = this.auditor.reports[index]?.links[place];
    return end && (end.known ? "up" : "down");
  }

  problemNow(): ReturnType<View["problemNow"]> {
    const { plan, auditor } = this;
    return { ...problemNow(plan, auditor.reports), offers: offersNow(plan, auditor.reports) };
  }

  private reasonOf(report: AgentReport, why: Why | undefined): string {
    const { plan, auditor } = this;
    const { index, setpointUnits } = report;
    if (auditor.standingOf(index)) return STANDINGS[auditor.standingOf(index)];
    if (!report.recorded) return WAITING;
    if (!report.confirmed) return UNCONFIRMED;
    const { neighbors } = auditor.plan.agents[index];
    const open = report.links.filter((_, place) => !this.isClosed(neighbors[place]));
    if (open.length > 0 && !open.some((link) => link.known)) return CUT_OFF;
    if (isIdle(plan, index, report)) return "idle";
    if (plan.site && setpointUnits < report.shareUnits) return "about to rise";
    const reason = why ?? limitReason(plan, index, report, setpointUnits);
    if (plan.scenario.withoutCosts) return reason ?? "at its fair share";
    return reason ?? priceReason(plan, index, report, !report.atRest && open.length > 0);
  }
}
