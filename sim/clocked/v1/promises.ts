/**
 * Tells the safety checker what a user has been promised. From the moment that a change reaches a board, both the old
 * value and the new are allowed; from the moment that `sumkeep set` would say "in force", only the new.
 */
import { standingOf, VERSION } from "../../../firmware/v1/ledger/fleet-config.ts";
import { usableMin } from "../../../plan/problem/devices.ts";
import type { AgentReport } from "../../../protocol/v1/agent-report.ts";
import { totalOf } from "../../../protocol/v1/audit.ts";
import { termsOf } from "../../../protocol/v1/current-problem.ts";
import { toAmount, toUnits } from "../../../scenario/amounts.ts";
import type { Change } from "../../../scenario/scenario.ts";
import type { Checker, Damage } from "../../checkers/checker.ts";
import type { Fleet } from "./fleet.ts";

export class Promises implements Checker<AgentReport> {
  /** The highest total and maxes that were ever asked for: what a lost record may bring back. */
  private highestUnits: number;
  private readonly highestMaxUnits: Float64Array;
  /** The version of the terms that last lowered the promised total, and of those in each board's flash. */
  private promisedVersion = 0;
  private readonly storedVersions: number[];
  /** Whether the keeper was the only member then. */
  private promisedAlone = false;

  constructor(private readonly fleet: Fleet) {
    this.highestUnits = fleet.plan.totalUnits;
    this.highestMaxUnits = fleet.plan.maxUnits.slice();
    this.storedVersions = fleet.boards.map(() => 0);
  }

  limitsOf({ min, max }: Change, index: number): [minUnits?: number, maxUnits?: number] {
    const { scenario, scale } = this.fleet.plan;
    return [
      min === undefined ? undefined : toUnits(usableMin(scenario.agents[index], min), scale.decimals, "up"),
      max === undefined ? undefined : toUnits(max, scale.decimals, "down"),
    ];
  }

  allow(change: Change, index: number): void {
    const { neverOver, plan } = this.fleet;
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

  /** The operator's change of an agent's limits has been accepted, or is in force. */
  promiseLimits(change: Change, index: number, inForce: boolean): void {
    const { neverOver, plan, latest } = this.fleet;
    if (index < 0 || standingOf(termsOf(plan, latest), index)) return;
    // A board's own code may undo the operator's word at any time.
    if (plan.scenario.events?.some(({ agent, direct }) => direct && agent === change.agent)) return;
    const [minUnits, maxUnits] = this.limitsOf(change, index);
    if (maxUnits !== undefined) neverOver.mostUnits[index] = maxUnits;
    // Where boards can be released, each boot starts at the planned min.
    if (minUnits !== undefined && inForce && !plan.fleet.releasable) neverOver.leastUnits[index] = minUnits;
    neverOver.checkAgent(index);
  }

  onReport({ serial, terms, unsaved }: AgentReport, index: number): void {
    const { clock, plan, latest, neverOver } = this.fleet;
    if (serial) this.storedVersions[index] = terms[VERSION];
    const keeper = index === plan.fleet.keeper ? { terms } : latest[plan.fleet.keeper];
    if (keeper && !unsaved && totalOf(keeper) < neverOver.totalUnits) clock.after(0, () => this.tighten());
  }

  onDamage(index: number, damage: Damage): void {
    const { neverOver, plan, lostRecords } = this.fleet;
    neverOver.leastUnits[index] = plan.lowestUnits[index];
    if (damage === "torn") return;
    neverOver.mostUnits[index] = this.highestMaxUnits[index];
    this.storedVersions[index] = 0;
    // A total stands while any member remembers it. One lost record is never excused, unless there was one member.
    const others = this.othersThan(index);
    const isForgotten = others.every((i) => this.storedVersions[i] < this.promisedVersion);
    if (isForgotten && (lostRecords > 1 || this.promisedAlone || others.length === 0))
      neverOver.totalUnits = this.highestUnits;
  }

  /** The members, but for one. */
  private othersThan(index: number): number[] {
    const terms = termsOf(this.fleet.plan, this.fleet.latest);
    return [...this.storedVersions.keys()].filter((i) => i !== index && !standingOf(terms, i));
  }

  private tighten(): void {
    const { neverOver, plan, boards, software } = this.fleet;
    const reports = this.fleet.liveReports();
    const keeper = reports[plan.fleet.keeper];
    // A command that waits for the flash may yet raise the total.
    if (!keeper || totalOf(keeper) >= neverOver.totalUnits || boards[keeper.index].program?.agent.pending)
      return;
    const total = toAmount(totalOf(keeper), plan.scale.decimals);
    if (software.nextStep(plan, reports, { total }).state !== "in force") return;
    neverOver.totalUnits = totalOf(keeper);
    this.promisedVersion = keeper.terms[VERSION];
    this.promisedAlone = this.othersThan(keeper.index).length === 0;
    neverOver.checkSum();
  }
}
