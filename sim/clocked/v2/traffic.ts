/** Counts a version 2 fleet's frames. */
import type { Bytes } from "../../../firmware/wire/packing.ts";
import { CODE, LAST_CODE } from "../../../firmware/wire/status-fields.ts";
import type { Traffic } from "../../../grade/result.ts";
import type { Plan } from "../../../plan/plan.ts";
import { type Topics, topicsOf } from "../../../protocol/topics.ts";
import { publishBytes } from "../../../protocol/v1/topics.ts";
import type { Checker } from "../../checkers/checker.ts";

export class TrafficCount implements Checker {
  private codes = 0;
  private messages = 0;
  private payloadBytes = 0;
  private mqttBytes = 0;
  private readonly topics: Topics;

  constructor(private readonly plan: Plan) {
    this.topics = topicsOf(plan);
  }

  onFrame(index: number, receivers: readonly number[], frame: Bytes): void {
    const { topics } = this;
    const isRound = frame.length === this.plan.fleet.frameBytes;
    const fields: number[] = isRound ? [] : JSON.parse(frame.slice(0, -4));
    this.codes += isRound ? receivers.length : Number(fields[LAST_CODE] >= 0) + Number(fields[CODE] >= 0);
    this.messages++;
    this.payloadBytes += frame.length;
    const topic = isRound ? topics.broadcast(index) : topics.link(index, receivers[0]);
    this.mqttBytes += publishBytes(topic.length, frame.length);
  }

  totals(): Traffic {
    const { messages, payloadBytes, mqttBytes, plan } = this;
    const ends = plan.graph.neighbor.length;
    return {
      gradientBitsPerLink: ends && (this.codes * plan.bits) / ends,
      messages,
      payloadBytes,
      mqttBytes,
    };
  }
}
