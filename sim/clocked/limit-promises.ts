/**
 * Tells the safety checker what a user has been promised. From the moment that a change reaches a board, both the old
 * value and the new are allowed; from the moment that `sumkeep set` would say "in force", only the new. Each version
 * adds when that is so of a total.
 */
import type { Plan } from "../../plan/plan.ts";
import { usableMin } from "../../plan/problem/devices.ts";
import { toUnits } from "../../scenario/amounts.ts";
import type { Change } from "../../scenario/scenario.ts";
import type { Damage } from "../checkers/checker.ts";
import type { NeverOver } from "../checkers/never-over.ts";

export abstract class LimitPromises {
  /** The highest total and maxes that were ever asked for: what a lost record may bring back. */
  protected highestUnits: number;
  private readonly highestMaxUnits: Float64Array;

  constructor(
    protected readonly plan: Plan,
    protected readonly neverOver: NeverOver,
  ) {
    this.highestUnits = plan.totalUnits;
    this.highestMaxUnits = plan.maxUnits.slice();
  }

  /** Whether a raised min, once it is in force, holds through all but a lost record. */
  protected abstract keepsRaisedMins(): boolean;

  limitsOf({ min, max }: Change, index: number): [minUnits?: number, maxUnits?: number] {
    const { scenario, scale } = this.plan;
    return [
      min === undefined ? undefined : toUnits(usableMin(scenario.agents[index], min), scale.decimals, "up"),
      max === undefined ? undefined : toUnits(max, scale.decimals, "down"),
    ];
  }

  allow(change: Change, index: number): void {
    const { neverOver, plan } = this;
    if (change.total !== undefined) {
      const totalUnits = toUnits(change.total, plan.scale.decimals, "down");
      neverOver.totalUnits = Math.max(neverOver.totalUnits, totalUnits);
      this.highestUnits = Math.max(this.highestUnits, totalUnits);
      return;
    }
    const [minUnits = Infinity, maxUnits = -Infinity] = this.limitsOf(change, index);
    const leastUnits = change.action ? plan.lowestUnits[index] : minUnits;
    neverOver.leastUnits[index] = Math.min(neverOver.leastUnits[index], leastUnits);
    neverOver.mostUnits[index] = Math.max(neverOver.mostUnits[index], maxUnits);
    this.highestMaxUnits[index] = Math.max(this.highestMaxUnits[index], maxUnits);
  }

  /** The operator's change of a member's limits has been accepted, or is in force. */
  promiseLimits(change: Change, index: number, inForce: boolean): void {
    const { neverOver, plan } = this;
    // A board's own code may undo the operator's word at any time.
    if (plan.scenario.events?.some(({ agent, direct }) => direct && agent === change.agent)) return;
    const [minUnits, maxUnits] = this.limitsOf(change, index);
    if (maxUnits !== undefined) neverOver.mostUnits[index] = maxUnits;
    if (minUnits !== undefined && inForce && this.keepsRaisedMins()) neverOver.leastUnits[index] = minUnits;
    neverOver.checkAgent(index);
  }

  onDamage(index: number, damage: Damage): void {
    this.neverOver.leastUnits[index] = this.plan.lowestUnits[index];
    if (damage !== "torn") this.neverOver.mostUnits[index] = this.highestMaxUnits[index];
  }
}
