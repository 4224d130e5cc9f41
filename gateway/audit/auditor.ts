/**
 * Applies the audit's rules to reports as they arrive. It has no I/O or clock, so a log replays to the same
 * findings, and it keeps a bounded amount for each board.
 */
import { GONE, standingOf, VERSION } from "../../firmware/v1/ledger/fleet-config.ts";
import { neighborsOf, oppositePlace } from "../../plan/graph/graph.ts";
import { type AgentReport, readReport } from "../../protocol/v1/agent-report.ts";
import { auditAgent, auditLink, isSettled, sheddingOf, totalOf } from "../../protocol/v1/audit.ts";
import type { AuditPlan } from "../../protocol/v1/audit-plan.ts";
import type { Reports } from "../../protocol/v1/current-problem.ts";
import { toAmount } from "../../scenario/amounts.ts";
import type { AuditSetup, Observation } from "./entry.ts";
import { fromLogged } from "./logged-plan.ts";
import { type Claim, Payments } from "./payments.ts";
import { Checkpoints, isCheckpoint, type RoundSum, sumRound } from "./round-sums.ts";

/** Boards of other plans that are remembered at once. */
const MOST_FOREIGN = 100;

type Heard<T extends Observation["type"]> = Extract<Observation, { type: T }>;

/** Only a live board's report speaks for the present. A "retained" one is all that the broker remembers. */
export type Contact = "live" | "stale" | "retained" | "offline" | "unreadable" | "missing";

interface Board {
  contact: Exclude<Contact, "stale">;
  /** When the board itself last reported. */
  heardMs?: number;
  latest?: Heard<"report">;
}

export interface Breach {
  atMs: number;
  text: string;
}

export class Auditor {
  readonly plan: AuditPlan;
  readonly reports: Reports;
  readonly boards: Board[];
  /** The first breach of each board, each link and the sum. */
  readonly breaches = new Map<string, Breach>();
  readonly foreign = new Map<string, Heard<"foreign">>();
  readonly counts = { reports: 0, roundSums: 0 };
  /** The furthest round reported in the newest epoch, and those of the epochs before it, added up. */
  readonly progress = { epoch: 0, round: 0, earlierRounds: 0 };
  connected = true;
  lastSum?: RoundSum;
  worstSumErrorUnits = 0;
  /** The newest terms that any board has reported. */
  private newestTerms: number[];
  private readonly payments: Payments;
  private readonly checkpoints: Checkpoints;

  constructor(readonly setup: AuditSetup) {
    this.plan = fromLogged(setup.plan);
    this.boards = this.plan.scenario.agents.map(() => ({ contact: "missing" }));
    this.reports = this.boards.map(() => undefined);
    this.payments = new Payments(this.plan, setup.lateMs);
    this.checkpoints = new Checkpoints(this.plan);
    this.newestTerms = this.plan.fleet.terms;
  }

  get terms(): number[] {
    const keeper = this.reports[this.plan.fleet.keeper];
    return keeper?.serial ? keeper.terms : this.newestTerms;
  }

  idOf(index: number): string {
    return this.plan.scenario.agents[index].id;
  }

  amount(units: number): string {
    return toAmount(units, this.plan.scale.decimals);
  }

  /** Whether a board has handed over all but its min, and so need not be heard from. */
  isGone(index: number): boolean {
    return standingOf(this.terms, index) >= GONE;
  }

  contactOf(index: number, nowMs: number): Contact {
    const { contact, heardMs = 0 } = this.boards[index];
    return contact === "live" && nowMs - heardMs > this.setup.staleMs ? "stale" : contact;
  }

  /** Without a live board, the terms are only what was planned or last heard. */
  hearsAny(nowMs: number): boolean {
    return this.boards.some((_, i) => this.contactOf(i, nowMs) === "live");
  }

  /** Credits between members that the giver has not yet confirmed. */
  openClaims(): Claim[] {
    const claims = [...this.payments.claims.values()];
    return claims.filter(({ taker, giver }) => !this.isGone(taker) && !this.isGone(giver));
  }

  /** Whether every member is live and at rest, with nothing left to pay. */
  isSettled(nowMs: number): boolean {
    const allLive = this.boards.every((_, i) => this.contactOf(i, nowMs) === "live" || this.isGone(i));
    return allLive && isSettled(this.plan, this.reports);
  }

  observe(seen: Observation): void {
    if (seen.type === "report") this.readReport(seen);
    else if (seen.type === "offline") this.boards[seen.board].contact = "offline";
    else if (seen.type === "foreign") this.noteForeign(seen);
    else {
      this.connected = seen.connected;
      for (const board of this.boards) if (board.contact === "live") board.contact = "retained";
    }
  }

  /** Observations that bring a new auditor to where this one stands, for the head of a new log file. */
  recap(nowMs: number): Observation[] {
    const recap: Observation[] = [...this.foreign.values()];
    for (const [board, { contact, heardMs, latest }] of this.boards.entries()) {
      if (latest) {
        const live = contact === "live" && heardMs !== undefined;
        recap.push(live ? { ...latest, atMs: heardMs, retained: undefined } : { ...latest, retained: true });
      }
      if (contact === "offline") recap.push({ type: "offline", atMs: nowMs, board });
      if (contact === "unreadable") recap.push({ type: "report", atMs: nowMs, board, fields: [] });
    }
    if (!this.connected) recap.push({ type: "broker", atMs: nowMs, connected: false });
    return recap.sort((a, b) => a.atMs - b.atMs);
  }

  /**
   * The sum of the latest setpoints, if the reports fit one moment: all live, under the same terms, and with
   * no amount counted by both its giver and its taker. Any other sum may be one that never occurred.
   */
  setpointSum(nowMs: number): number | undefined {
    if (this.openClaims().length) return undefined;
    let sumUnits = 0;
    for (const [i, report] of this.reports.entries()) {
      const live = this.contactOf(i, nowMs) === "live";
      if (!live && this.isGone(i)) continue;
      if (!live || !report?.serial || report.terms[VERSION] !== this.terms[VERSION]) return undefined;
      if (report.setpointUnits === undefined) return undefined;
      sumUnits += report.setpointUnits;
    }
    return sumUnits;
  }

  /** Checks the setpoints against the total. It takes in the whole fleet, so it is not run at each report. */
  checkSetpoints(nowMs: number): void {
    const keeper = this.reports[this.plan.fleet.keeper];
    const sumUnits = this.setpointSum(nowMs);
    if (!keeper || sumUnits === undefined || sumUnits <= totalOf(keeper)) return;
    if (!sheddingOf(this.plan, this.reports).inForce) return;
    const text = `The setpoints add up to ${this.amount(sumUnits)}, above the total (${this.amount(totalOf(keeper))}).`;
    this.note("setpoints", nowMs, text);
  }

  private note(subject: string, atMs: number, text: string | undefined): void {
    if (text && !this.breaches.has(subject)) this.breaches.set(subject, { atMs, text });
  }

  private noteForeign(seen: Heard<"foreign">): void {
    const key = `${seen.plan}/${seen.board}`;
    this.foreign.delete(key);
    if (seen.online) this.foreign.set(key, seen);
    if (this.foreign.size > MOST_FOREIGN) this.foreign.delete(this.foreign.keys().next().value as string);
  }

  private noteProgress({ epoch, round }: AgentReport): void {
    const { progress } = this;
    if (epoch > progress.epoch)
      Object.assign(progress, { epoch, round, earlierRounds: progress.earlierRounds + progress.round });
    else if (epoch === progress.epoch) progress.round = Math.max(progress.round, round);
  }

  private readReport(seen: Heard<"report">): void {
    const board = this.boards[seen.board];
    const report = readReport(this.plan, seen.board, seen.fields);
    if (!report) {
      board.contact = "unreadable";
      return;
    }
    const previous = this.reports[seen.board];
    const ahead = previous?.life === report.life ? report.number - previous.number : 1;
    if (ahead < 0) return;
    if (!seen.retained) {
      board.contact = "live";
      board.heardMs = seen.atMs;
    } else if (board.contact !== "offline" && ahead > 0) board.contact = "retained";
    this.counts.reports++;
    board.latest = seen;
    this.reports[seen.board] = report;
    this.noteProgress(report);
    if (report.terms[VERSION] > this.newestTerms[VERSION]) this.newestTerms = report.terms;

    this.note(`board ${report.index}`, seen.atMs, auditAgent(this.plan, report));
    this.checkPayments(report, seen.atMs, !seen.retained && ahead > 0);
    this.checkRound(report, this.reports, seen.atMs, previous);
    if (isCheckpoint(report)) {
      this.checkRound(report, this.checkpoints.add(report, seen.fields), seen.atMs, previous);
    }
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
    if (sum.epoch !== this.lastSum?.epoch || sum.round !== this.lastSum.round) this.counts.roundSums++;
    this.lastSum = sum;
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
