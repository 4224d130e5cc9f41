/** A version 2 fleet in the simulated world. */
import { setLocal } from "../../../firmware/changes.ts";
import { FENCED, GONE } from "../../../firmware/ledger/membership.ts";
import { CHANGES_AHEAD } from "../../../firmware/ledger/payments.ts";
import { receiveCommand } from "../../../firmware/receive.ts";
import type { Bytes } from "../../../firmware/wire/packing.ts";
import type { Ending } from "../../../grade/ending.ts";
import { fleetSettingsOf } from "../../../plan/agent-settings.ts";
import { type LedgerPlan, ledgerPlanOf } from "../../../plan/ledger-plan.ts";
import { sum } from "../../../plan/numerics/aggregates.ts";
import type { Plan } from "../../../plan/plan.ts";
import type { AgentReport } from "../../../protocol/agent-report.ts";
import { isSettled } from "../../../protocol/audit.ts";
import { nextStep } from "../../../protocol/changes/next-step.ts";
import type { Step } from "../../../protocol/changes/step.ts";
import { costTermsOf, offersNow, problemNow } from "../../../protocol/current-problem.ts";
import { factsOf, holdingOf, holdsFact, standingOf } from "../../../protocol/fleet-facts.ts";
import { toUnits } from "../../../scenario/amounts.ts";
import type { Change, ScenarioEvent } from "../../../scenario/scenario.ts";
import { list } from "../../../scenario/wording.ts";
import { ExactSum } from "../../checkers/v2/exact-sum.ts";
import { restsAroundFaults } from "../../checkers/v2/rest-around-faults.ts";
import { PlannedFleet } from "../fleet.ts";
import { type AgentProgram, firmwareOf } from "./firmware.ts";
import { plainMeterOf, type Reading, SimulatedMeter } from "./meter.ts";
import { Promises } from "./promises.ts";
import { bookedShares, siteShares } from "./shares.ts";

export interface FleetOptions {
  /** The least gap between a board's reports. With 0, which is the default, the checkers see every state. */
  reportMs?: number;
  /** What the meter publishes now, which the boards then read by the scenario's own paths and scales. */
  read?: () => Reading;
}

export class Fleet extends PlannedFleet<AgentProgram, AgentReport> {
  readonly ledger: LedgerPlan;
  readonly exactSum: ExactSum;
  readonly promises: Promises;
  readonly meter?: SimulatedMeter;

  constructor(plan: Plan, { reportMs = 0, read }: FleetOptions = {}) {
    const { wearMs, meter: planned } = fleetSettingsOf(plan);
    const meter = read ? planned : plainMeterOf(plan);
    // Each record is two writes, and a boot may mend a slot.
    super(plan, firmwareOf(plan, { reportMs, meter }), {
      writeGapMs: wearMs / 2,
      burstWrites: 2 * CHANGES_AHEAD + 3,
    });
    this.ledger = ledgerPlanOf(plan);
    this.exactSum = new ExactSum(this.ledger, this.latest, this.breach);
    this.promises = new Promises(this);
    this.watchers.push(this.exactSum, this.promises);
    this.meter = meter && new SimulatedMeter(this, meter, read);
  }

  nextStep(change: Change, startedMs: number): Step {
    return nextStep(this.plan, this.liveReports(), change, startedMs);
  }

  command(index: number, bytes: Bytes): void {
    this.boards[index].call(({ agent }, nowMs) => receiveCommand(agent, bytes, nowMs));
  }

  /** Only a meter changes the total without an operator. */
  isDirect({ direct, total }: ScenarioEvent): boolean {
    return total === undefined ? direct === true : this.meter !== undefined;
  }

  /** A reading, or a call of a board's own code. A board that is off misses it. */
  makeDirect(change: Change, index: number): void {
    const { plan, promises } = this;
    if (change.total !== undefined) {
      this.meter?.set(toUnits(change.total, plan.scale.decimals, "down"));
      return;
    }
    promises.allow(change, index);
    const [minUnits, maxUnits] = promises.limitsOf(change, index);
    this.boards[index].call(({ agent }, nowMs) => {
      const [, min, max, ...terms] = agent.local;
      agent.nowMs = nowMs;
      setLocal(agent, [
        minUnits ?? min,
        maxUnits ?? max,
        ...(change.cost ? costTermsOf(plan, index, change.cost) : terms),
      ]);
    });
  }

  isSettled(): boolean {
    if (this.disturbances > 0) return false;
    const { ledger, meter } = this;
    const reports = this.liveReports();
    const hasHeard = !meter || reports.every((report) => report?.totalUnits === meter.totalUnits);
    return hasHeard && isSettled(ledger, reports) && !this.helpNeeded();
  }

  hasSettledAroundFaults(): boolean {
    return restsAroundFaults(this.ledger, this.latest, (one, other) => this.canTalk(one, other));
  }

  /** Any board can be rebuilt, but for what only it knows. */
  canRebuild(): boolean {
    const reports = this.liveReports();
    const facts = factsOf(reports);
    return reports.every((report) => report?.recorded && facts.every((fact) => holdsFact(report, fact)));
  }

  helpNeeded(): string | undefined {
    const { ledger, latest, site } = this;
    const facts = factsOf(latest);
    const fenced = site.ids.filter((_, i) => standingOf(ledger, facts, i) === FENCED);
    return fenced.length > 0
      ? `The release of ${list(fenced, "and")} is half done. Repeat it, or let it join.`
      : undefined;
  }

  /** Whether the boards' holdings are the whole, which they must be at rest. */
  holdsAllParts(): boolean {
    const { ledger, latest } = this;
    const facts = factsOf(latest);
    const held = latest.map((report, i) =>
      report && standingOf(ledger, facts, i) !== GONE ? holdingOf(ledger, report) : 0,
    );
    return sum(held) === ledger.wholeParts;
  }

  problemNow(): Pick<Ending, "problem" | "totalUnits" | "offers"> {
    return { ...problemNow(this.plan, this.latest), offers: offersNow(this.plan, this.latest) };
  }

  problemVersion(): string {
    const { latest } = this;
    return JSON.stringify([
      factsOf(latest),
      latest.map((report) => [report?.localVersion, report?.totalUnits]),
    ]);
  }

  takesPart(index: number): boolean {
    return standingOf(this.ledger, factsOf(this.latest), index) < FENCED;
  }

  bookedShares(): Float64Array {
    const { ledger, latest } = this;
    return (ledger.isSite ? siteShares : bookedShares)(
      ledger,
      latest,
      problemNow(this.plan, latest).totalUnits,
    );
  }

  isFirstEpoch({ epoch }: AgentReport): boolean {
    return epoch === 0;
  }

  momentOf({ epoch, round, totalUnits, links }: AgentReport): string | undefined {
    return !this.ledger.isSite && links.every((link) => link.joined)
      ? [epoch, round, totalUnits].join()
      : undefined;
  }
}
