/** Watches a fleet: audits what it reports, and logs it. It sends nothing that a board reads. */
import { EventEmitter } from "node:events";
import type { MqttClient } from "mqtt";
import type { Plan } from "../plan/plan.ts";
import type { Auditor } from "./audit/auditor.ts";
import { clockMs, type Entry, type Observation, type VerdictEntry } from "./audit/entry.ts";
import { judge, type Verdict } from "./audit/verdict.ts";
import { listen } from "./feed.ts";
import { FleetView } from "./fleet-view.ts";
import { LogWriter } from "./log/writer.ts";
import { Rate } from "./rate.ts";
import { RecentSums } from "./history/recent-sums.ts";
import { KeeperView } from "./v1/view.ts";
import type { View } from "./view.ts";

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
  readonly auditor: Auditor;
  readonly view: View;
  readonly frameRate = new Rate();
  /** The boards that the broker calls connected. */
  readonly online = new Set<number>();
  readonly recent = new RecentSums();
  verdict: Verdict;
  settled = false;
  /** The last sum of setpoints that fitted one moment. */
  setpoints?: { sumUnits: number; atMs: number };
  private readonly log?: LogWriter;
  private told?: VerdictEntry;
  private timer?: NodeJS.Timeout;
  private stopped = false;

  constructor(
    readonly plan: Plan,
    log?: LogOptions,
  ) {
    super();
    this.view = plan.scenario.version === 2 ? new FleetView(plan, clockMs()) : new KeeperView(plan);
    this.auditor = this.view.auditor;
    this.verdict = judge(this.auditor, clockMs());
    this.log = log && new LogWriter(log.path, log.mostBytes, () => this.logHead());
  }

  /** What keeps the gateway itself from doing its job. */
  get faults(): string[] {
    const faults = this.auditor.connected ? [] : ["The gateway has lost the broker."];
    return this.log?.failure ? [...faults, this.log.failure] : faults;
  }

  async watch(client: MqttClient, { countsFrames = true } = {}): Promise<void> {
    await listen(client, this.view, {
      observe: (seen) => this.observe(seen),
      notePresence: (board, online) => (online ? this.online.add(board) : this.online.delete(board)),
      countsFrames,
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
    this.auditor.observe(seen);
    this.log?.append(seen);
  }

  private verdictEntry(atMs: number): VerdictEntry {
    return { type: "verdict", atMs, verdict: this.verdict.verdict, reasons: this.verdict.reasons };
  }

  private logHead(): Entry[] {
    const atMs = clockMs();
    const head: Entry[] = [{ type: "start", atMs, ...this.auditor.setup }];
    const verdict: Entry[] = this.told ? [this.verdictEntry(atMs)] : [];
    return head.concat(this.auditor.recap(atMs), verdict);
  }

  private review(): void {
    const { auditor, log } = this;
    const atMs = clockMs();
    this.verdict = judge(auditor, atMs, this.verdict.verdict === "kept" && !this.stopped);
    this.settled = auditor.isSettled(atMs);
    const sumUnits = auditor.setpointSum(atMs);
    if (sumUnits !== undefined) this.setpoints = { sumUnits, atMs };
    const totalUnits = auditor.hearsAny(atMs) ? auditor.totalUnits(atMs) : undefined;
    this.recent.add({ atMs, totalUnits, sumUnits, shedding: auditor.sheddingNews(atMs) !== undefined });
    this.frameRate.update(atMs, this.view.traffic().messages);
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
