/** When a version 2 fleet has been promised an operator's lower total, and when lost records excuse it. */
import { isNewer, KEY, TOTAL_KEY, VALUE } from "../../../firmware/facts.ts";
import { FENCED } from "../../../firmware/ledger/membership.ts";
import type { StoredRecord } from "../../../firmware/ledger/record.ts";
import type { Fact } from "../../../firmware/state.ts";
import { unseal } from "../../../firmware/wire/seal.ts";
import { followMsOf } from "../../../plan/agent-settings.ts";
import { ledgerPlanOf } from "../../../plan/ledger-plan.ts";
import type { AgentReport } from "../../../protocol/agent-report.ts";
import { CRC } from "../../../protocol/checksum.ts";
import { factsOf, standingOf } from "../../../protocol/fleet-facts.ts";
import type { Change } from "../../../scenario/scenario.ts";
import type { Checker, Damage } from "../../checkers/checker.ts";
import type { PlannedFleet } from "../fleet.ts";
import { LimitPromises } from "../limit-promises.ts";
import type { AgentProgram } from "./firmware.ts";

export class Promises extends LimitPromises implements Checker<AgentReport> {
  /** The fact that was last called in force, and the total last asked for. */
  private promised?: Fact;
  private asked?: Change;
  private readonly sent: Change[] = [];
  private isLooking = false;

  constructor(private readonly fleet: PlannedFleet<AgentProgram, AgentReport>) {
    super(fleet.plan, fleet.neverOver);
  }

  /** A raised min is a holding like any other, which a lower total scales down until it is won again. */
  protected keepsRaisedMins(): boolean {
    return false;
  }

  override allow(change: Change, index: number): void {
    super.allow(change, index);
    if (change.total === undefined) return;
    // A late repeat of an earlier command is no new wish of the operator's.
    if (!this.sent.includes(change)) this.sent.push(change);
    if (change === this.sent.at(-1)) this.asked = change;
  }

  onReport(): void {
    if (!this.asked || this.isLooking) return;
    this.isLooking = true;
    this.fleet.clock.after(0, () => this.tighten());
  }

  /** A total stands while any board that takes part remembers it. */
  override onDamage(index: number, damage: Damage): void {
    const { fleet, promised } = this;
    super.onDamage(index, damage);
    if (!promised) return;
    const ledger = ledgerPlanOf(fleet.plan);
    const facts = factsOf(fleet.latest);
    const remembers = (slot?: string): boolean => {
      const record = unseal(CRC, ledger.planId, slot ?? "") as StoredRecord | undefined;
      return record?.[2].some((fact) => fact[KEY] === TOTAL_KEY && !isNewer(promised, fact)) === true;
    };
    if (fleet.boards.some(({ slots }, i) => standingOf(ledger, facts, i) < FENCED && slots.some(remembers)))
      return;
    this.promised = undefined;
    this.neverOver.totalUnits = this.highestUnits;
  }

  private tighten(): void {
    const { fleet, neverOver, plan, asked } = this;
    this.isLooking = false;
    const fact = factsOf(fleet.liveReports())[TOTAL_KEY];
    if (!asked || !fact || fleet.nextStep(asked, 0).state !== "in force") return;
    [this.promised, this.asked] = [fact, undefined];
    fleet.clock.after(followMsOf(plan), () => {
      if (this.promised !== fact || this.asked) return;
      neverOver.totalUnits = fact[VALUE];
      neverOver.checkSum();
    });
  }
}
