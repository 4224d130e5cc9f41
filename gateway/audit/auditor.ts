/**
 * Applies the audit's rules to reports as they arrive. It has no I/O or clock, so a log replays to the same
 * findings, and it keeps a bounded amount for each board. This is the part that both versions share.
 */
import { toAmount } from "../../scenario/amounts.ts";
import type { AuditSetup, Heard, Observation } from "./entry.ts";
import type { MeterWatch } from "./meter-watch.ts";

/** Boards of other plans that are remembered at once. */
const MOST_FOREIGN = 100;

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

/** What the reports of both versions have. */
export interface Report {
  index: number;
  atRest: boolean;
  life: number;
  number: number;
  epoch: number;
  round: number;
  shareUnits: number;
  setpointUnits?: number;
}

export interface RoundSum {
  epoch: number;
  round: number;
  totalUnits: number;
  shareUnits: number;
  /** Booked at one end of a link only. */
  transitUnits: number;
}

/** A credit that its giver has yet to confirm. */
export interface OpenClaim {
  taker: number;
  giver: number;
  sinceMs: number;
}

export abstract class Auditor<R extends Report = Report> {
  readonly reports: (R | undefined)[];
  readonly boards: Board[];
  /** The first breach of each board, each link and the sum. */
  readonly breaches = new Map<string, Breach>();
  readonly foreign = new Map<string, Heard<"foreign">>();
  readonly counts = { reports: 0, roundSums: 0 };
  /** The furthest round reported in the newest epoch, and those of the epochs before it, added up. */
  readonly progress = { epoch: 0, round: 0, earlierRounds: 0 };
  meter?: MeterWatch;
  connected = true;
  lastSum?: RoundSum;
  worstSumErrorUnits = 0;

  constructor(
    readonly setup: AuditSetup,
    readonly planId: number,
  ) {
    this.boards = setup.plan.agents.map(() => ({ contact: "missing" }));
    this.reports = this.boards.map(() => undefined);
  }

  /** Whether the fleet is complete without a board, which then need not be heard from. */
  abstract isGone(index: number): boolean;
  /** Whether every member is live and at rest, with nothing left to pay. */
  abstract isSettled(nowMs: number): boolean;
  /** The total that the fleet is to split now. One that an operator has lowered may not be in force yet. */
  abstract totalUnits(nowMs: number): number;
  abstract isInForce(nowMs: number): boolean;
  /** Why a lowered total is not in force yet, or undefined if none is waiting. */
  abstract sheddingNews(nowMs: number): string | undefined;
  /** The sum of the latest setpoints, if the reports fit one moment. Any other sum may be one that never occurred. */
  abstract setpointSum(nowMs: number): number | undefined;
  /** Checks the setpoints against the total. It takes in the whole fleet, so it is not run at each report. */
  abstract checkSetpoints(nowMs: number): void;
  /** What leaves a part of the total open, with the way out. */
  abstract troubles(nowMs: number): string[];
  protected abstract claims(): Iterable<OpenClaim>;
  /** Undefined unless the fields are a whole report from that board. */
  protected abstract read(seen: Heard<"report">): R | undefined;
  /** Applies the rules to a board's latest report. `spoke` says that it is news, straight from the board. */
  protected abstract check(report: R, previous: R | undefined, seen: Heard<"report">, spoke: boolean): void;

  /** Why the total cannot be kept just now, by no fault of any board. */
  shortfall(_nowMs: number): string | undefined {
    return undefined;
  }

  idOf(index: number): string {
    return this.setup.plan.agents[index].id;
  }

  amount(units: number): string {
    return toAmount(units, this.setup.plan.decimals);
  }

  contactOf(index: number, nowMs: number): Contact {
    const { contact, heardMs = 0 } = this.boards[index];
    return contact === "live" && nowMs - heardMs > this.setup.staleMs ? "stale" : contact;
  }

  isLive(index: number, nowMs: number): boolean {
    return this.contactOf(index, nowMs) === "live";
  }

  /** Without a live board, the total is only what was planned or last heard. */
  hearsAny(nowMs: number): boolean {
    return this.boards.some((_, i) => this.isLive(i, nowMs));
  }

  hearsAll(nowMs: number): boolean {
    return this.boards.every((_, i) => this.isLive(i, nowMs) || this.isGone(i));
  }

  openClaims(): OpenClaim[] {
    return [...this.claims()].filter(({ taker, giver }) => !this.isGone(taker) && !this.isGone(giver));
  }

  observe(seen: Observation): void {
    if (seen.type === "report") this.takeReport(seen);
    else if (seen.type === "reading") this.meter?.hear(seen);
    else if (seen.type === "offline") this.boards[seen.board].contact = "offline";
    else if (seen.type === "foreign") this.noteForeign(seen);
    else {
      this.connected = seen.connected;
      this.meter?.restart(seen.atMs);
      for (const board of this.boards) if (board.contact === "live") board.contact = "retained";
    }
  }

  /** Observations that bring a new auditor to where this one stands, for the head of a new log file. */
  recap(nowMs: number): Observation[] {
    const recap: Observation[] = [...this.foreign.values(), ...(this.meter?.recap() ?? [])];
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

  protected note(subject: string, atMs: number, text: string | undefined): void {
    if (text && !this.breaches.has(subject)) this.breaches.set(subject, { atMs, text });
  }

  /** A board that is no member still has its lowest. Where that is below zero, the rest may use as much more. */
  protected absentUnits(lowestUnits: ArrayLike<number>, isCounted: (index: number) => boolean): number {
    return this.boards.reduce((units, _, i) => units + (isCounted(i) ? 0 : Math.min(0, lowestUnits[i])), 0);
  }

  protected noteSum(sum: RoundSum): void {
    if (sum.epoch !== this.lastSum?.epoch || sum.round !== this.lastSum.round) this.counts.roundSums++;
    this.lastSum = sum;
  }

  private noteForeign(seen: Heard<"foreign">): void {
    const key = `${seen.plan}/${seen.board}`;
    this.foreign.delete(key);
    if (seen.online) this.foreign.set(key, seen);
    if (this.foreign.size > MOST_FOREIGN) this.foreign.delete(this.foreign.keys().next().value as string);
  }

  private noteProgress({ epoch, round }: Report): void {
    const { progress } = this;
    if (epoch > progress.epoch)
      Object.assign(progress, { epoch, round, earlierRounds: progress.earlierRounds + progress.round });
    else if (epoch === progress.epoch) progress.round = Math.max(progress.round, round);
  }

  private takeReport(seen: Heard<"report">): void {
    const board = this.boards[seen.board];
    const report = this.read(seen);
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
    this.check(report, previous, seen, !seen.retained && ahead > 0);
  }
}
