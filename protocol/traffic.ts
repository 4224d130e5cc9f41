/** Counts what frames cost on the wire. */
import { type Bytes, unpack } from "../firmware/wire/packing.ts";
import { CODE, LAST_CODE } from "../firmware/wire/status-fields.ts";
import type { Traffic } from "../grade/result.ts";
import type { Plan } from "../plan/plan.ts";
import { publishBytes, topicsOf } from "./topics.ts";

const digitsOf = (index: number): number => (index < 10 ? 1 : 1 + digitsOf(Math.floor(index / 10)));

export class TrafficCount {
  private gradientBits = 0;
  private messages = 0;
  private payloadBytes = 0;
  private mqttBytes = 0;
  private readonly topicBytes: Uint16Array;

  constructor(private readonly plan: Plan) {
    const { neighbor, opposite } = plan.graph;
    const { link } = topicsOf(plan);
    const fixedBytes = link(0, 0).length - 2;
    this.topicBytes = new Uint16Array(neighbor.length).map(
      (_, end) => fixedBytes + digitsOf(neighbor[end]) + digitsOf(neighbor[opposite[end]]),
    );
  }

  /** `times` frames of one size, sent from a link end. */
  add(end: number, payloadBytes: number, gradientBits: number, times: number): void {
    this.gradientBits += times * gradientBits;
    this.messages += times;
    this.payloadBytes += times * payloadBytes;
    this.mqttBytes += times * publishBytes(this.topicBytes[end], payloadBytes);
  }

  /** A status frame repeats up to two codes, and those count as gradient bits too. */
  addFrame(end: number, frame: Bytes): void {
    const status = frame.length === this.plan.fleet.frameBytes ? undefined : unpack(frame);
    const codes = status ? Number(status[LAST_CODE] >= 0) + Number(status[CODE] >= 0) : 1;
    this.add(end, frame.length, codes * this.plan.bits, 1);
  }

  totals(): Traffic {
    const { messages, payloadBytes, mqttBytes } = this;
    return {
      gradientBitsPerLink: this.gradientBits / (this.topicBytes.length || 1),
      messages,
      payloadBytes,
      mqttBytes,
    };
  }
}
