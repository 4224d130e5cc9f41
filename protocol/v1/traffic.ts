/** Counts what frames cost on the wire. */

import { CODE, LAST_CODE, TERMS } from "../../firmware/v1/wire/status-fields.ts";
import { type Bytes, unpack } from "../../firmware/wire/packing.ts";
import type { Traffic } from "../../grade/result.ts";
import type { Plan } from "../../plan/plan.ts";
import { publishBytes, topicsOf } from "./topics.ts";

const digitsOf = (index: number): number => (index < 10 ? 1 : 1 + digitsOf(Math.floor(index / 10)));

/** A status frame repeats up to two codes, and those count as gradient bits too. */
function codesIn({ fleet }: Plan, frame: Bytes): number {
  if (frame.length === fleet.frameBytes) return 1;
  const status = unpack(frame);
  return status.length > TERMS ? Number(status[LAST_CODE] >= 0) + Number(status[CODE] >= 0) : 0;
}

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

  /** `times` frames of one size. */
  private add(topicBytes: number, payloadBytes: number, gradientBits: number, times: number): void {
    this.gradientBits += times * gradientBits;
    this.messages += times;
    this.payloadBytes += times * payloadBytes;
    this.mqttBytes += times * publishBytes(topicBytes, payloadBytes);
  }

  /** The usual frame from each link end, in each round. The plan may be that of another resource. */
  addRounds(rounds: number, { fleet, bits }: Plan = this.plan): void {
    for (const bytes of this.topicBytes) this.add(bytes, fleet.frameBytes, bits, rounds);
  }

  addFrame(end: number, frame: Bytes): void {
    this.addMessage(this.topicBytes[end], frame);
  }

  addMessage(topicBytes: number, frame: Bytes): void {
    this.add(topicBytes, frame.length, codesIn(this.plan, frame) * this.plan.bits, 1);
  }

  totals(): Traffic {
    const { messages, payloadBytes, mqttBytes } = this;
    return {
      gradientBitsPerLink: this.topicBytes.length && this.gradientBits / this.topicBytes.length,
      messages,
      payloadBytes,
      mqttBytes,
    };
  }
}
