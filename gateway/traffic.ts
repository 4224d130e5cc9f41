/** Counts the frames that pass between boards. */
import { unpack } from "../firmware/wire/packing.ts";
import { CODE, LAST_CODE, TERMS } from "../firmware/wire/status-fields.ts";
import type { Traffic } from "../grade/result.ts";
import type { Plan } from "../plan/plan.ts";
import { publishBytes } from "../protocol/topics.ts";

const RATE_WINDOW_MS = 2000;

export class TrafficMeter {
  messagesPerSecond = 0;
  private readonly sums = { messages: 0, payloadBytes: 0, mqttBytes: 0 };
  private codes = 0;
  private window = { startMs: 0, messages: 0 };

  constructor(private readonly plan: Plan) {}

  count(topic: string, payload: Buffer): void {
    this.sums.messages++;
    this.sums.payloadBytes += payload.length;
    this.sums.mqttBytes += publishBytes(topic.length, payload.length);
    if (payload.length === this.plan.fleet.frameBytes) this.codes++;
    else {
      const status = unpack(payload.toString("latin1"));
      if (status.length > TERMS) this.codes += Number(status[LAST_CODE] >= 0) + Number(status[CODE] >= 0);
    }
  }

  updateRate(nowMs: number): void {
    const { startMs, messages } = this.window;
    if (nowMs - startMs < RATE_WINDOW_MS) return;
    this.messagesPerSecond = (1000 * (this.sums.messages - messages)) / (nowMs - startMs);
    this.window = { startMs: nowMs, messages: this.sums.messages };
  }

  get traffic(): Traffic {
    const ends = this.plan.graph.neighbor.length;
    return { gradientBitsPerLink: ends ? (this.codes * this.plan.bits) / ends : 0, ...this.sums };
  }
}
