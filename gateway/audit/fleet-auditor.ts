/**
 * The audit of a version 2 fleet. "Never over" follows from three rules: a board uses no more than its parts are worth
 * under the total that it reports; no link credits more than was paid; and that total is the one in force.
 */
import { deviceSetpoint } from "../../firmware/ledger/device-steps.ts";
import { GONE, STANDBY } from "../../firmware/ledger/membership.ts";
import type { LedgerPlan } from "../../plan/ledger-plan.ts";
import { largest, sum } from "../../plan/numerics/aggregates.ts";
import { type AgentReport, type Reports, readReport } from "../../protocol/agent-report.ts";
import { auditAgent, auditLink, isSettled, linkErrorOf, shareErrorOf } from "../../protocol/audit.ts";
import { type Facts, factsOf, holdsFact, standingOf, totalOf } from "../../protocol/fleet-facts.ts";
import { Auditor, type OpenClaim } from "./auditor.ts";
import { Claims } from "./claims.ts";
import { Draw } from "./draw.ts";
import type { FleetSetup, Heard } from "./entry.ts";
import { MeterWatch } from "./meter-watch.ts";
import { RecentPeak } from "./recent-peak.ts";
import { TotalWatch } from "./total-watch.ts";
import { troublesOf } from "./troubles.ts";

export class FleetAuditor extends Auditor<AgentReport> {
  readonly plan: LedgerPlan;
  readonly followMs: number;
  private readonly draws: Draw[] = [];
  /** The totals that boards have gone by. */
  private readonly pastLimits = new RecentPeak();
  private readonly credits: Claims;
  private readonly total: TotalWatch;
  /** What the devices take with every board at its lowest. */
  private readonly floorUnits: number;
  private knownFacts?: Facts;

  constructor(
    override readonly setup: FleetSetup,
    startMs: number,
  ) {
    super(setup, setup.plan.planId);
    const { plan, meter, reactMs, lateMs } = setup;
    this.plan = plan;
    this.followMs = largest(setup.followMs, 0);
    this.meter = meter && new MeterWatch(meter, reactMs + lateMs, this.followMs, startMs);
    this.credits = new Claims(plan, lateMs);
    this.total = new TotalWatch(this);
    this.floorUnits = sum(
      plan.agents.map((one) => deviceSetpoint(one.lowestUnits, one.stepUnits, one.onUnits)),
    );
  }

  get facts(): Facts {
    this.knownFacts ??= factsOf(this.reports);
    return this.knownFacts;
  }

  standingOf(index: number): number {
    return standingOf(this.plan, this.facts, index);
  }

  /** A board that has stored that it is on standby uses only its lowest, whatever it still holds. */
  isGone(index: number): boolean {
    const [standing, fact] = [this.standingOf(index), this.facts[1 + index]];
    return standing === GONE || (standing === STANDBY && (!fact || holdsFact(this.reports[index], fact)));
  }

  /** A board on standby still carries its neighbors' payments. */
  override openClaims(): OpenClaim[] {
    return [...this.claims()].filter(
      ({ taker, giver }) => ![taker, giver].some((i) => this.standingOf(i) === GONE),
    );
  }

  liveReports(nowMs: number): Reports {
    return this.reports.map((report, i) => (this.isLive(i, nowMs) ? report : undefined));
  }

  isSettled(nowMs: number): boolean {
    if (!this.hearsAll(nowMs)) return false;
    const live = this.liveReports(nowMs);
    const totalUnits = this.totalUnits(nowMs);
    // A site's board may be calm for a moment before the parts that it has been allotted are on their way.
    const hasAll = (report: AgentReport): boolean =>
      !this.plan.isSite || report.setpointUnits >= report.shareUnits;
    const follows = live.every(
      (report, i) =>
        !report || this.standingOf(i) === GONE || (report.totalUnits === totalUnits && hasAll(report)),
    );
    return follows && isSettled(this.plan, live, (one, other) => Boolean(live[one] && live[other]));
  }

  totalUnits(nowMs: number): number {
    return Math.min(totalOf(this.plan, this.facts), this.meter?.totalUnits(nowMs) ?? Infinity);
  }

  isInForce(nowMs: number): boolean {
    return this.hearsAny(nowMs) && !this.sheddingNews(nowMs) && !this.shortfall(nowMs);
  }

  sheddingNews(nowMs: number): string | undefined {
    return this.total.sheddingNews(nowMs);
  }

  troubles(nowMs: number): string[] {
    return [...troublesOf(this, nowMs), ...this.total.troubles(nowMs)];
  }

  override shortfall(nowMs: number): string | undefined {
    const { meter, floorUnits } = this;
    if (!meter || !this.connected) return undefined;
    const above = (source: string, units: number): string =>
      `The mins add up to ${this.amount(floorUnits)}, above ${source} (${this.amount(units)}). ` +
      "No board goes below its min: switch something off.";
    if (meter.silentMs(nowMs) !== undefined && floorUnits > meter.lateUnits(nowMs))
      return above(meter.isHeard(nowMs) ? "what the meter leaves" : "the fallback", meter.totalUnits(nowMs));
    // The boards may hear what the gateway does not.
    const limits = this.liveReports(nowMs).flatMap((report) => report?.limitUnits ?? []);
    const isShort = !meter.isHeard(nowMs) && limits.length > 0 && floorUnits > largest(limits);
    return isShort ? above("the total that the boards go by", largest(limits)) : undefined;
  }

  /** All must be live, and with no parts counted by both their giver and their taker. */
  setpointSum(nowMs: number): number | undefined {
    const counted = this.countedReports(nowMs);
    return counted && sum(counted.map((report) => report.setpointUnits));
  }

  checkSetpoints(nowMs: number): void {
    this.total.review(nowMs);
    const counted = this.countedReports(nowMs);
    if (!counted) return;
    this.addUpShares(counted);
    // Whether the boards' own totals are right is another rule's matter.
    const totalUnits = largest(counted.map((report) => report.limitUnits));
    const indices = new Set(counted.map((report) => report.index));
    const absentUnits = this.absentUnits(
      this.plan.agents.map((agent) => agent.lowestUnits),
      (i) => indices.has(i),
    );
    const checkSum = (opening: string, unitsOf: (report: AgentReport) => number, mostUnits: number): void => {
      const units = absentUnits + sum(counted.map(unitsOf));
      if (units > Math.max(mostUnits, this.plan.lowestSumUnits))
        this.note(
          "setpoints",
          nowMs,
          `${opening} ${this.amount(units)}, above the total (${this.amount(mostUnits)}).`,
        );
    };
    checkSum("The setpoints add up to", (report) => report.setpointUnits, totalUnits);
    if (!this.followMs) return;
    const pastUnits = this.pastLimits.since(nowMs - this.followMs - this.setup.lateMs);
    checkSum(
      "The devices that are yet to follow, and the setpoints of the rest, may draw",
      ({ index, setpointUnits }) => Math.max(setpointUnits, this.draws[index].unitsAt(nowMs)),
      Math.max(totalUnits, pastUnits, this.meter?.drawnUnits(nowMs) ?? -Infinity),
    );
  }

  protected claims(): Iterable<OpenClaim> {
    return this.credits.open.values();
  }

  protected read({ board, fields }: Heard<"report">): AgentReport | undefined {
    return readReport(this.plan, board, fields);
  }

  protected check(
    here: AgentReport,
    previous: AgentReport | undefined,
    { atMs }: Heard<"report">,
    spoke: boolean,
  ): void {
    const { plan, credits } = this;
    const { index } = here;
    this.knownFacts = undefined;
    this.note(`board ${index}`, atMs, auditAgent(plan, here));
    this.noteSumError(shareErrorOf(plan, here));
    if (spoke) this.note(`total ${index}`, atMs, this.total.check(here, atMs));
    if (this.followMs) this.notePast(here, previous, atMs, spoke);
    for (const j of plan.agents[index].neighbors) {
      const there = this.reports[j];
      if (!there) continue;
      credits.compare(here, there, atMs, false);
      this.note(`payment ${index} ${j}`, atMs, credits.compare(there, here, atMs, spoke));
      this.note(`link ${Math.min(index, j)} ${Math.max(index, j)}`, atMs, auditLink(plan, here, there));
      this.noteSumError(linkErrorOf(plan, here, there));
    }
  }

  private notePast(
    report: AgentReport,
    previous: AgentReport | undefined,
    atMs: number,
    spoke: boolean,
  ): void {
    const { draws, pastLimits } = this;
    const { index, life } = report;
    const { followMs, lateMs } = this.setup;
    if (previous) pastLimits.add(previous.limitUnits, atMs);
    pastLimits.forget(atMs - this.followMs - lateMs);
    if (draws[index]?.life !== life) draws[index] = new Draw(life, followMs[index], lateMs);
    if (spoke) draws[index].take(report, atMs);
  }

  private noteSumError(units: number): void {
    this.worstSumErrorUnits = Math.max(this.worstSumErrorUnits, Math.abs(units));
  }

  /** The reports that make up the fleet, if they fit one moment. A released board's counts once it knows. */
  private countedReports(nowMs: number): AgentReport[] | undefined {
    if (!this.hearsAny(nowMs) || !this.hearsAll(nowMs) || this.openClaims().length > 0) return undefined;
    return this.liveReports(nowMs).flatMap((report, i) =>
      report && (this.standingOf(i) !== GONE || holdsFact(report, this.facts[1 + i])) ? report : [],
    );
  }

  /** The rules for boards and links keep this sum exact. What is missing lies on links to boards that run no rounds. */
  private addUpShares(counted: AgentReport[]): void {
    const running = counted.filter(
      (report) => !this.standingOf(report.index) || report.links.some((link) => link.joined),
    );
    if (this.plan.isSite || running.length === 0) return;
    const { epoch, round, totalUnits } = running[0];
    const isAlike = (one: AgentReport): boolean =>
      one.epoch === epoch && one.round === round && one.totalUnits === totalUnits;
    if (!round || !running.every(isAlike)) return;
    const wholeUnits = Math.max(totalUnits, this.plan.lowestSumUnits);
    const shares = this.plan.agents.map((agent) => agent.lowestUnits);
    for (const { index, shareUnits } of running) shares[index] = shareUnits;
    const shareUnits = sum(shares);
    this.noteSum({ epoch, round, totalUnits, shareUnits, transitUnits: wholeUnits - shareUnits });
  }
}
