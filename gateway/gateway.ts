/** Watches a fleet: audits what it reports, and logs it. It sends nothing that a board reads. */
import { EventEmitter } from "node:events";
import type { MqttClient } from "mqtt";
import type { Plan } from "../plan/plan.ts";
import { type AnyPlan, hasResources, layoutOf } from "../plan/resources/any-plan.ts";
import type { Auditor } from "./audit/auditor.ts";
import { Audits } from "./audit/audits.ts";
import { clockMs, type Entry, type Observation, type VerdictEntry } from "./audit/entry.ts";
import type { Verdict } from "./audit/verdict.ts";
import { listen } from "./feed.ts";
import { History } from "./history/history.ts";
import { LogWriter } from "./log/writer.ts";
import { LiveTraffic } from "./traffic.ts";
import type { View } from "./view.ts";
import { viewsOf } from "./views.ts";

/** How often the verdict is renewed and the log written. */
const REVIEW_MS = 200;
/** While a fleet moves or starts, the reasons for one verdict may change at every review. */
const REASONS_GAP_MS = 5000;

export interface LogOptions {
  path: string;
  mostBytes: number;
}

/** Emits "review" after each review, "verdict" when there is news, and "warning" with a sentence. */
export class Gateway extends EventEmitter {
  /** One of each for every resource. */
  readonly views: View[];
  readonly histories: History[];
  readonly audits: Audits;
  /** With several resources, those of the first. */
  readonly plan: Plan;
  readonly view: View;
  readonly auditor: Auditor;
  readonly traffic: LiveTraffic;
  /** The boards that the broker calls connected. */
  readonly online = new Set<number>();
  verdict: Verdict;
  settled = false;
  /** The verdict that was last emitted. */
  told?: VerdictEntry;
  private readonly log?: LogWriter;
  private timer?: NodeJS.Timeout;
  private stopped = false;

  constructor(plan: AnyPlan, log?: LogOptions) {
    super();
    const startMs = clockMs();
    this.views = viewsOf(plan, startMs);
    const auditors = this.views.map((view) => view.auditor);
    this.histories = auditors.map((auditor) => new History(auditor, startMs));
    this.audits = new Audits(
      auditors,
      hasResources(plan) ? plan.scenario.resources.map(({ id }) => id) : undefined,
    );
    [this.plan, this.view, this.auditor] = [layoutOf(plan), this.views[0], auditors[0]];
    this.traffic = new LiveTraffic(this.views, this.online, startMs);
    this.verdict = this.audits.judge(startMs);
    this.log = log && new LogWriter(log.path, log.mostBytes, () => this.logHead());
  }

  /** What keeps the gateway itself from doing its job. */
  get faults(): string[] {
    const faults = this.auditor.connected ? [] : ["The gateway has lost the broker."];
    return this.log?.failure ? [...faults, this.log.failure] : faults;
  }

  async watch(client: MqttClient, { countsFrames = true } = {}): Promise<void> {
    await listen(client, this.views, {
      observe: (seen) => this.observe(seen),
      notePresence: (board, online) => (online ? this.online.add(board) : this.online.delete(board)),
      count: countsFrames ? (topic, payload) => this.traffic.add(topic, payload) : undefined,
    });
    this.timer = setInterval(() => this.review(), REVIEW_MS);
  }

  /** Gives the final verdict, which leaves no claim open, and closes the log. */
  stop(): void {
    if (this.stopped) return;
    this.stopped = true;
    clearInterval(this.timer);
    this.review();
    this.log?.append({ type: "stop", atMs: clockMs() });
    this.log?.close();
  }

  private observe(seen: Observation): void {
    if (this.stopped) return;
    this.audits.observe(seen);
    this.log?.append(seen);
  }

  private verdictEntry(atMs: number): VerdictEntry {
    return { type: "verdict", atMs, verdict: this.verdict.verdict, reasons: this.verdict.reasons };
  }

  private logHead(): Entry[] {
    const atMs = clockMs();
    const head: Entry[] = [{ type: "start", atMs, ...this.audits.setup }];
    const verdict: Entry[] = this.told ? [this.verdictEntry(atMs)] : [];
    return head.concat(this.audits.recap(atMs), verdict);
  }

  private review(): void {
    const { audits, log } = this;
    const atMs = clockMs();
    this.verdict = audits.judge(atMs, this.verdict.verdict === "kept" && !this.stopped);
    this.settled = audits.isSettled(atMs);
    for (const history of this.histories) history.sample(atMs);
    this.traffic.updateRates(atMs);
    if (this.isNews(atMs)) {
      this.told = this.verdictEntry(atMs);
      log?.append(this.told);
      this.emit("verdict", this.verdict);
    }
    const failed = log?.failure;
    log?.flush();
    if (log?.failure && !failed) this.emit("warning", `${log.failure} The audit goes on.`);
    this.emit("review");
  }

  private isNews(nowMs: number): boolean {
    const { told, verdict } = this;
    if (told?.verdict !== verdict.verdict) return true;
    const due = this.stopped || nowMs - told.atMs >= REASONS_GAP_MS;
    return due && told.reasons.join() !== verdict.reasons.join();
  }
}
