/** Counts the frames that pass between boards, and how fast they come. */
import { TrafficCount } from "../protocol/v1/traffic.ts";

const RATE_WINDOW_MS = 2000;

export class TrafficMeter extends TrafficCount {
  messagesPerSecond = 0;
  private window = { startMs: 0, messages: 0 };

  updateRate(nowMs: number): void {
    const { startMs, messages } = this.window;
    if (nowMs - startMs < RATE_WINDOW_MS) return;
    this.window = { startMs: nowMs, messages: this.totals().messages };
    this.messagesPerSecond = (1000 * (this.window.messages - messages)) / (nowMs - startMs);
  }
}
