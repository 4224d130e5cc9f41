/** When a version 1 fleet has been promised a lower total, and when a lost record excuses it. */

import { standingOf, VERSION } from "../../../firmware/v1/ledger/fleet-config.ts";
import type { AgentReport } from "../../../protocol/v1/agent-report.ts";
import { totalOf } from "../../../protocol/v1/audit.ts";
import { termsOf } from "../../../protocol/v1/current-problem.ts";
import { toAmount } from "../../../scenario/amounts.ts";
import type { Checker, Damage } from "../../checkers/checker.ts";
import { LimitPromises } from "../limit-promises.ts";
import type { FleetState } from "./fleet-state.ts";

export class Promises extends LimitPromises implements Checker<AgentReport> {
  /** The version of the terms that last lowered the promised total, and of those in each board's flash. */
  private promisedVersion = 0;
  private readonly storedVersions: number[];
  /** Whether the keeper was the only member then. */
  private promisedAlone = false;

  constructor(private readonly fleet: FleetState) {
    super(fleet.plan, fleet.neverOver);
    this.storedVersions = fleet.boards.map(() => 0);
  }

  /** Where boards can be released, each boot starts at the planned min. */
  protected keepsRaisedMins(): boolean {
    return !this.plan.fleet.releasable;
  }

  onReport({ serial, terms, unsaved }: AgentReport, index: number): void {
    const { clock, plan, latest, neverOver } = this.fleet;
    if (serial) this.storedVersions[index] = terms[VERSION];
    const keeper = index === plan.fleet.keeper ? { terms } : latest[plan.fleet.keeper];
    if (keeper && !unsaved && totalOf(keeper) < neverOver.totalUnits) clock.after(0, () => this.tighten());
  }

  override onDamage(index: number, damage: Damage): void {
    const { neverOver, lostRecords } = this.fleet;
    super.onDamage(index, damage);
    if (damage === "torn") return;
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
