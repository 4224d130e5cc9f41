/** The audit of a version 1 fleet, whose total and members are the keeper's word. */
import { FLEET_TOTAL, GONE, standingOf, VERSION } from "../../../firmware/v1/ledger/fleet-config.ts";
import { neighborsOf, oppositePlace } from "../../../plan/graph/graph.ts";
import { type AgentReport, readReport } from "../../../protocol/v1/agent-report.ts";
import { auditAgent, auditLink, isSettled, sheddingOf, totalOf } from "../../../protocol/v1/audit.ts";
import type { AuditPlan } from "../../../protocol/v1/audit-plan.ts";
import type { Reports } from "../../../protocol/v1/current-problem.ts";
import { Auditor, type OpenClaim } from "../auditor.ts";
import type { Heard, KeeperSetup } from "../entry.ts";
import { fromLogged } from "./logged-plan.ts";
import { Payments } from "./payments.ts";
import { Checkpoints, isCheckpoint, sumRound } from "./round-sums.ts";
import { sheddingNews, troubles } from "./troubles.ts";

export class KeeperAuditor extends Auditor<AgentReport> {
  readonly plan: AuditPlan;
  /** The newest terms that any board has reported. */
  private newestTerms: number[];
  private readonly payments: Payments;
  private readonly checkpoints: Checkpoints;

  constructor(override readonly setup: KeeperSetup) {
    super(setup, setup.plan.id);
    this.plan = fromLogged(setup.plan);
    this.payments = new Payments(this.plan, setup.lateMs);
    this.checkpoints = new Checkpoints(this.plan);
    this.newestTerms = this.plan.fleet.terms;
  }

  get terms(): number[] {
    const keeper = this.reports[this.plan.fleet.keeper];
    return keeper?.serial ? keeper.terms : this.newestTerms;
  }

  isGone(index: number): boolean {
    return standingOf(this.terms, index) >= GONE;
  }

  isSettled(nowMs: number): boolean {
    return this.hearsAll(nowMs) && isSettled(this.plan, this.reports);
  }

  totalUnits(): number {
    return this.terms[FLEET_TOTAL];
  }

  isInForce(): boolean {
    return sheddingOf(this.plan, this.reports).inForce;
  }

  sheddingNews(): string | undefined {
    return sheddingNews(this);
  }

  troubles(nowMs: number): string[] {
    return troubles(this, nowMs);
  }

  /** All must be live, under the same terms, and with no amount counted by both its giver and its taker. */
  setpointSum(nowMs: number): number | undefined {
    if (this.openClaims().length) return undefined;
    let sumUnits = 0;
    for (const [i, report] of this.reports.entries()) {
      const live = this.isLive(i, nowMs);
      if (!live && this.isGone(i)) continue;
      if (!live || !report?.serial || report.terms[VERSION] !== this.terms[VERSION]) return undefined;
      if (report.setpointUnits === undefined) return undefined;
      sumUnits += report.setpointUnits;
    }
    return sumUnits;
  }

  checkSetpoints(nowMs: number): void {
    const keeper = this.reports[this.plan.fleet.keeper];
    const sumUnits = this.setpointSum(nowMs);
    if (!keeper || sumUnits === undefined) return;
    if (sumUnits + this.absentUnits(this.plan.lowestUnits, (i) => this.isLive(i, nowMs)) <= totalOf(keeper))
      return;
    if (!this.isInForce()) return;
    const text = `The setpoints add up to ${this.amount(sumUnits)}, above the total (${this.amount(totalOf(keeper))}).`;
    this.note("setpoints", nowMs, text);
  }

  protected claims(): Iterable<OpenClaim> {
    return this.payments.claims.values();
  }

  protected read({ board, fields }: Heard<"report">): AgentReport | undefined {
    return fields.every(Number.isInteger) ? readReport(this.plan, board, fields as number[]) : undefined;
  }

  protected check(
    report: AgentReport,
    previous: AgentReport | undefined,
    { atMs, fields }: Heard<"report">,
    spoke: boolean,
  ): void {
    if (report.terms[VERSION] > this.newestTerms[VERSION]) this.newestTerms = report.terms;
    this.note(`board ${report.index}`, atMs, auditAgent(this.plan, report));
    this.checkPayments(report, atMs, spoke);
    this.checkRound(report, this.reports, atMs, previous);
    if (isCheckpoint(report))
      this.checkRound(report, this.checkpoints.add(report, fields as number[]), atMs, previous);
  }

  private checkPayments(here: AgentReport, atMs: number, spoke: boolean): void {
    const { plan, payments } = this;
    for (const [place, j] of neighborsOf(plan.graph, here.index).entries()) {
      const there = this.reports[j];
      if (!there) continue;
      payments.compare(here, place, there, atMs, false);
      const breach = payments.compare(there, oppositePlace(plan.graph, here.index, place), here, atMs, spoke);
      this.note(`payment ${here.index} ${j}`, atMs, breach);
    }
  }

  /** Compares a report with those of its neighbors among `reports`, and adds up its round if that is whole. */
  private checkRound(here: AgentReport, reports: Reports, atMs: number, previous?: AgentReport): void {
    for (const [place, j] of neighborsOf(this.plan.graph, here.index).entries()) {
      const there = reports[j];
      if (!there) continue;
      const subject = `link ${Math.min(here.index, j)} ${Math.max(here.index, j)}`;
      this.note(subject, atMs, auditLink(this.plan, here, place, there));
    }
    // A heartbeat repeats a round that has been added up already.
    const repeats =
      previous?.epoch === here.epoch &&
      previous.round === here.round &&
      previous.shareUnits === here.shareUnits &&
      previous.terms[VERSION] === here.terms[VERSION];
    const sum = repeats || !here.round ? undefined : sumRound(this.plan, reports, here);
    if (!sum) return;
    this.noteSum(sum);
    if (reports !== this.reports) this.checkpoints.close(here);
    const foundUnits = sum.shareUnits + sum.transitUnits;
    if (foundUnits === sum.totalUnits) return;
    this.worstSumErrorUnits = Math.max(this.worstSumErrorUnits, Math.abs(foundUnits - sum.totalUnits));
    this.note(
      "sum",
      atMs,
      `At epoch ${sum.epoch}, round ${sum.round}, the shares and what is in transit add up to ` +
        `${this.amount(foundUnits)}, not to the total (${this.amount(sum.totalUnits)}).`,
    );
  }
}
