/** A version 1 fleet in the simulated world. */
import {
  GONE,
  JOINING,
  LEAVING,
  shiftOf,
  standingOf,
  VERSION,
} from "../../../firmware/v1/ledger/fleet-config.ts";
import { WRITES_AHEAD } from "../../../firmware/v1/ledger/ledger.ts";
import type { Bytes } from "../../../firmware/wire/packing.ts";
import type { Plan } from "../../../plan/plan.ts";
import type { Step } from "../../../protocol/changes/step.ts";
import type { AgentReport } from "../../../protocol/v1/agent-report.ts";
import { halfDoneReason, isSettled, strandedReason } from "../../../protocol/v1/audit.ts";
import { problemNow, termsOf } from "../../../protocol/v1/current-problem.ts";
import { nextStep } from "../../../protocol/v1/next-step.ts";
import type { Change, ScenarioEvent } from "../../../scenario/scenario.ts";
import { ExactSum } from "../../checkers/v1/exact-sum.ts";
import { restsAroundFaults } from "../../checkers/v1/rest-around-faults.ts";
import { StoredFirst } from "../../checkers/v1/stored-first.ts";
import { PlannedFleet } from "../fleet.ts";
import { DirectChanges } from "./direct-changes.ts";
import { AGENT, type AgentProgram, firmwareOf } from "./firmware.ts";
import type { Software } from "./fleet-state.ts";
import { Promises } from "./promises.ts";

export const TODAY: Software = { agentOf: () => AGENT, nextStep };

export class Fleet extends PlannedFleet<AgentProgram, AgentReport> {
  readonly exactSum: ExactSum;
  readonly promises: Promises;
  usualFrames = 0;
  private readonly direct: DirectChanges;

  constructor(
    plan: Plan,
    readonly software = TODAY,
  ) {
    // One write, the second copy of a board's first record, and those that changes may advance.
    const pace = { writeGapMs: plan.fleet.storeMs, burstWrites: 2 + WRITES_AHEAD };
    super(plan, firmwareOf(plan, software.agentOf), pace);
    this.exactSum = new ExactSum(plan, this.latest, this.breach);
    this.watchers.push(this.exactSum, new StoredFirst(plan, this.breach), {
      onFrame: (_index, _receivers, frame) => {
        if (frame.length === plan.fleet.frameBytes) this.usualFrames++;
      },
    });
    this.promises = new Promises(this);
    this.direct = new DirectChanges(this, this.promises);
    if (plan.scenario.events?.length) this.watchers.push(this.promises);
  }

  nextStep(change: Change): Step {
    return this.software.nextStep(this.plan, this.liveReports(), change);
  }

  isDirect({ direct }: ScenarioEvent): boolean {
    return direct === true;
  }

  makeDirect(change: Change, index: number): void {
    this.direct.make(change, index);
  }

  command(index: number, bytes: Bytes): void {
    this.boards[index].call(({ code, agent }, nowMs) => code.receiveCommand(agent, bytes, nowMs));
  }

  isSettled(): boolean {
    return this.disturbances === 0 && isSettled(this.plan, this.liveReports()) && !this.helpNeeded();
  }

  helpNeeded(): string | undefined {
    const ids = this.site.ids.filter((_, i) => (this.latest[i]?.depth ?? 0) < 0);
    if (ids.length > 0) return strandedReason(ids);
    // While a change goes on, there is an operator who finishes a leave.
    if (this.disturbances > 0) return undefined;
    const terms = termsOf(this.plan, this.latest);
    const leaving = this.site.ids.find((_, i) => standingOf(terms, i) === LEAVING);
    return leaving && halfDoneReason(leaving);
  }

  problemNow(): ReturnType<typeof problemNow> {
    return problemNow(this.plan, this.latest);
  }

  problemVersion(): string {
    const { plan, latest } = this;
    return [termsOf(plan, latest)[VERSION], ...Array.from(latest, (report) => report?.local[0] ?? 0)].join();
  }

  takesPart(index: number): boolean {
    return !standingOf(termsOf(this.plan, this.latest), index);
  }

  bookedShares(): Float64Array {
    const { plan, latest } = this;
    const { firstEnd, neighbor } = plan.graph;
    const terms = termsOf(plan, latest);
    const shares = plan.startUnits.map(
      (units, i) => units + shiftOf(terms, plan.fleet.terms, i, plan.fleet.keeper),
    );
    for (let i = 0; i < shares.length; i++) {
      for (const [place, link] of (latest[i]?.links ?? []).entries()) {
        const j = neighbor[firstEnd[i] + place];
        if (j < i || Math.max(standingOf(terms, i), standingOf(terms, j)) >= GONE) continue;
        shares[i] += link.totalUnits;
        shares[j] -= link.totalUnits;
      }
    }
    return shares;
  }

  isFirstEpoch({ epoch, serial }: AgentReport): boolean {
    return epoch <= 1 && serial <= 1;
  }

  momentOf({ epoch, round, terms, links }: AgentReport): string | undefined {
    return links.some((link) => link.dropped) ? undefined : [epoch, round, terms[VERSION]].join();
  }

  hasSettledAroundFaults(): boolean {
    return restsAroundFaults(this.plan, this.latest, (one, other) => this.canTalk(one, other));
  }

  /** Not while another board has no record, or a change is still spreading. */
  canRebuild(index: number): boolean {
    const reports = this.liveReports();
    const terms = termsOf(this.plan, reports);
    const isWhole = (report: AgentReport | undefined, i: number): boolean => {
      const standing = standingOf(terms, i);
      if (standing === LEAVING || standing === JOINING) return false;
      return report?.terms[VERSION] === terms[VERSION] && (standing > 0 || report.serial > 0);
    };
    const hasWitness = standingOf(terms, index) > 0 || reports[index]?.links.some((link) => link.joined);
    return reports.every(isWhole) && Boolean(hasWitness);
  }
}
