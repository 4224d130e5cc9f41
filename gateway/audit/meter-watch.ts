/** The meter as the gateway hears it: read by the boards' own code, with the totals that it lately allowed. */
import {
  expiryMs,
  hear,
  type Meter,
  type MeterSettings,
  newMeter,
  totalAt,
} from "../../firmware/meter/meter.ts";
import type { Heard } from "./entry.ts";
import { RecentPeak } from "./recent-peak.ts";

export class MeterWatch {
  /** The last payload, if it held no number. */
  unreadable?: Heard<"reading">;
  private readonly meter: Meter;
  private readonly past = new RecentPeak();
  /** The total just after the last reading. */
  private heardUnits: number;
  /** By place: the last reading, and the last retained one since. */
  private readonly latest: Heard<"reading">[][];

  /**
   * For `lagMs` after a total has ended, reports may still show it, and devices draw by it for `followMs` more. The
   * gateway listens from `sinceMs`.
   */
  constructor(
    readonly settings: MeterSettings,
    private readonly lagMs: number,
    private readonly followMs: number,
    private sinceMs: number,
  ) {
    this.meter = newMeter(settings);
    this.heardUnits = settings.fallbackUnits;
    this.latest = settings.readings.map(() => []);
  }

  /** The boards may have heard what the gateway missed before this time. */
  restart(atMs: number): void {
    this.sinceMs = atMs;
  }

  hear(seen: Heard<"reading">): void {
    const { atMs, place, payload, retained = false } = seen;
    this.past.add(this.heardUnits, Math.min(atMs, expiryMs(this.meter)));
    if (!this.isHeard(atMs)) this.past.add(this.settings.fallbackUnits, atMs);
    this.past.forget(atMs - this.settings.timeoutMs - this.lagMs - this.followMs);
    const isNumber = hear(this.meter, place, payload, retained, atMs);
    this.heardUnits = this.totalUnits(atMs);
    if (isNumber) this.latest[place] = retained ? [...this.latest[place].slice(0, 1), seen] : [seen];
    if (!isNumber) this.unreadable = seen;
    else if (this.unreadable?.place === place) this.unreadable = undefined;
  }

  recap(): Heard<"reading">[] {
    return this.latest.flat();
  }

  /** Whether every reading is younger than the timeout. If not, the total is the fallback. */
  isHeard(nowMs: number): boolean {
    return nowMs < expiryMs(this.meter);
  }

  /** Since the oldest of the readings; undefined until all have come. */
  silentMs(nowMs: number): number | undefined {
    const heardMs = expiryMs(this.meter) - this.settings.timeoutMs;
    return Number.isFinite(heardMs) ? nowMs - heardMs : undefined;
  }

  totalUnits(nowMs: number): number {
    return totalAt(this.meter, nowMs);
  }

  /** The most that a board which hears every reading may still be seen under. */
  lateUnits(nowMs: number): number {
    return this.mostSince(nowMs - this.lagMs, nowMs);
  }

  /** The most that devices may still draw by. */
  drawnUnits(nowMs: number): number {
    return this.mostSince(nowMs - this.lagMs - this.followMs, nowMs);
  }

  /** The most for a board that may have missed any of them. Infinity until the gateway has listened for that long. */
  deafUnits(nowMs: number): number {
    const fromMs = nowMs - this.settings.timeoutMs - this.lagMs;
    if (fromMs < this.sinceMs) return Infinity;
    return Math.max(this.settings.fallbackUnits, this.mostSince(fromMs, nowMs));
  }

  private mostSince(fromMs: number, nowMs: number): number {
    const heardUnits = expiryMs(this.meter) > fromMs ? this.heardUnits : -Infinity;
    return Math.max(this.totalUnits(nowMs), heardUnits, this.past.since(fromMs));
  }
}
