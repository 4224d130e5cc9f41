/** A plan's fleet in the simulated world: all that a run, its operator and its watchers know of a version. */

import type { Bytes } from "../../firmware/wire/packing.ts";
import type { Ending } from "../../grade/ending.ts";
import type { Plan } from "../../plan/plan.ts";
import type { Step } from "../../protocol/changes/step.ts";
import type { Change, ScenarioEvent } from "../../scenario/scenario.ts";
import type { Damage } from "../checkers/checker.ts";
import type { Pace } from "../checkers/flash-wear.ts";
import type { Firmware, Program } from "./firmware.ts";
import type { LimitPromises } from "./limit-promises.ts";
import { TrafficWatch } from "./watch/traffic.ts";
import { type Site, World } from "./world.ts";

/** What a report of either version says of the rounds. */
export interface RoundReport {
  index: number;
  life: number;
  epoch: number;
  round: number;
  atRest: boolean;
  shareUnits: number;
  symbol: number;
  multiplier: number;
  clips: number;
}

/** A board that has waited this many timeouts after the last fault will not get on by itself. */
const STRANDED_TIMEOUTS = 10;

function siteOf(plan: Plan, pace: Omit<Pace, "ids">): Site {
  const { scenario, fleet, totalUnits, lowestUnits, maxUnits, stepUnits, onUnits } = plan;
  const { storeMs, quietMs, heartbeatMs } = fleet;
  return {
    ids: scenario.agents.map((agent) => agent.id),
    followMs: scenario.agents.map((agent) => agent.followMs ?? 0),
    seed: scenario.seed ?? 1,
    channel: scenario.channel ?? {},
    decimals: plan.scale.decimals,
    ...{ totalUnits, lowestUnits, maxUnits, stepUnits, onUnits, storeMs, quietMs, heartbeatMs },
    ...pace,
  };
}

export abstract class PlannedFleet<
  Running extends Program = Program,
  Report extends RoundReport = RoundReport,
> extends World<Running, Report> {
  abstract readonly promises: LimitPromises;
  readonly traffic: TrafficWatch<Report>;
  abstract readonly exactSum: { worstUnits: number };
  /** Whether a leave, a release or a return from one was only accepted, and so may still be undone. */
  hasLooseEnd = false;
  /** Whether a change was given up halfway. */
  wasSetStopped = false;
  private hasLostOnlyRecord = false;
  /** Since when it has needed an operator. Each change starts this anew, as it may be the way out. */
  strandedSinceMs = Infinity;

  constructor(
    readonly plan: Plan,
    firmware: Firmware<Running, Report>,
    pace: Omit<Pace, "ids">,
  ) {
    super(siteOf(plan, pace), firmware);
    this.traffic = new TrafficWatch(plan, this);
    this.watchers.push(this.traffic);
  }

  /** What `sumkeep set` would do next, for a change that it began at `startedMs`. */
  abstract nextStep(change: Change, startedMs: number): Step;

  /** An operator's command reaches a board. */
  abstract command(index: number, bytes: Bytes): void;

  /** Whether an event needs no operator; and what happens then. `index` is its agent's. */
  abstract isDirect(event: ScenarioEvent): boolean;
  abstract makeDirect(change: Change, index: number): void;

  /** Why the fleet needs an operator, if its latest reports say so. */
  abstract helpNeeded(): string | undefined;

  /** The problem as changes have left it, and a text that changes whenever that does. */
  abstract problemNow(): Pick<Ending, "problem" | "totalUnits" | "offers">;
  abstract problemVersion(): string;

  /** Whether a board's own report stands for its share. */
  abstract takesPart(index: number): boolean;

  /** Shares that add up, with each link as one of its ends has booked it. */
  abstract bookedShares(): Float64Array;

  /** Whether a report is from the first epoch of the fleet's first boot. */
  abstract isFirstEpoch(report: Report): boolean;

  /** The same text for reports whose shares add up; undefined for one with a link down. */
  abstract momentOf(report: Report): string | undefined;

  override onDamage(index: number, damage: Damage): void {
    const isAlone = this.site.ids.every((_, i) => i === index || !this.takesPart(i));
    this.hasLostOnlyRecord ||= isAlone && damage !== "torn";
    super.onDamage(index, damage);
  }

  /** Whether it has met more than a fleet is promised to get over without an operator. */
  mayNeedHelp(): boolean {
    return this.lostRecords > (this.hasLooseEnd ? 0 : 1) || this.hasLostOnlyRecord || this.wasSetStopped;
  }

  /** Whether the faults are over, and the fleet has long needed an operator. */
  isStranded(): boolean {
    const waits = this.faultsLeft === 0 && this.helpNeeded() !== undefined;
    this.strandedSinceMs = waits ? Math.min(this.strandedSinceMs, this.clock.nowMs) : Infinity;
    return this.clock.nowMs - this.strandedSinceMs > STRANDED_TIMEOUTS * this.plan.fleet.timeoutMs;
  }
}
