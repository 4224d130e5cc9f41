/** What a fleet puts through its broker's sockets, in both directions. Those who only watch are not counted. */
import type { Bytes } from "../../firmware/wire/packing.ts";
import type { Traffic } from "../../grade/result.ts";
import { neighborsOf } from "../../plan/graph/graph.ts";
import type { Plan } from "../../plan/plan.ts";
import { wireOf as firstWireOf } from "../v1/wire.ts";
import { openingBytes, PING_BYTES, publishBytes } from "./packets.ts";
import { wireOf as secondWireOf } from "./sizes.ts";
import type { BoardEnding, BoardReport, Payloads, Sent, Wire } from "./wire.ts";

const HOUR_MS = 3_600_000;
/** In a larger fleet, this many boards stand for all in an estimate. */
const MOST_SAMPLED = 256;

export function wireOf(plan: Plan): Wire {
  return plan.scenario.version === 2 ? secondWireOf(plan) : firstWireOf(plan);
}

export class TrafficCount {
  private gradientBits = 0;
  private messages = 0;
  private payloadBytes = 0;
  private mqttBytes = 0;
  socketBytes = 0;

  /** With several resources, a board's agents share one socket, which only one count may open and ping. */
  constructor(
    private readonly plan: Plan,
    readonly wire = wireOf(plan),
    private readonly ownsSockets = true,
  ) {}

  addConnection(index: number): void {
    this.socketBytes += openingBytes(this.wire.connectionOf(index));
  }

  /** With no `to`, a broadcast. The broker sends `copies` on, which is fewer while a receiver is not connected. */
  addFrame(from: number, to: number | undefined, frame: Bytes, copies?: number): void {
    const codes = frame.length === this.plan.fleet.frameBytes ? 1 : this.wire.codesIn(frame);
    this.addFrames(from, to, frame.length, codes, 1, copies);
  }

  addReport(index: number, payloadBytes: number): void {
    this.socketBytes += publishBytes(this.wire.reportTopicBytes(index), payloadBytes);
  }

  /** The frames of rounds that ran without a clock. */
  addRounds(rounds: number): void {
    const { graph, fleet, startUnits } = this.plan;
    for (let from = 0; from < startUnits.length; from++) {
      const [first, last] = [graph.firstEnd[from], graph.firstEnd[from + 1]];
      if (this.wire.broadcasts && last > first) this.addFrames(from, undefined, fleet.frameBytes, 1, rounds);
      for (let end = first; end < last && !this.wire.broadcasts; end++)
        this.addFrames(from, graph.neighbor[end], fleet.frameBytes, 1, rounds);
    }
  }

  /** An estimate of all else that the boards of such a run would have sent. */
  addSettling(reportOf: (index: number) => BoardReport): void {
    const { wire } = this;
    if (this.ownsSockets)
      this.socketBytes += this.overBoards((index) => openingBytes(wire.connectionOf(index)));
    this.socketBytes += this.overBoards((index) => this.bytesOf(index, wire.sentToSettle(reportOf(index))));
  }

  /** The figure at rest follows from each board's last report. Pings are added for `elapsedMs`. */
  totals(
    reportOf: (index: number) => BoardReport | undefined = () => undefined,
    elapsedMs = 0,
  ): Traffic & { socketBytes: number } {
    const { plan, wire, messages, payloadBytes, mqttBytes } = this;
    const ends = plan.graph.neighbor.length;
    const pingMs = 1000 * wire.connectionOf(0).keepAliveS;
    const pingBytes = this.ownsSockets ? plan.startUnits.length * PING_BYTES : 0;
    const beatBytes = this.overBoards((index) =>
      this.bytesOf(index, wire.sentAtRest(reportOf(index) ?? wire.reportAt(unmoved(plan, index)))),
    );
    return {
      gradientBitsPerLink: ends && this.gradientBits / ends,
      messages,
      payloadBytes,
      mqttBytes,
      socketBytes: Math.round(this.socketBytes) + pingBytes * Math.floor(elapsedMs / pingMs),
      restBytesPerHour: Math.round(HOUR_MS * (beatBytes / plan.fleet.heartbeatMs + pingBytes / pingMs)),
    };
  }

  private degreeOf(index: number): number {
    return this.plan.graph.firstEnd[index + 1] - this.plan.graph.firstEnd[index];
  }

  private addFrames(
    from: number,
    to: number | undefined,
    payloadBytes: number,
    codes: number,
    times: number,
    copies?: number,
  ): void {
    const receivers = to === undefined ? this.degreeOf(from) : 1;
    const bytes = publishBytes(this.wire.topicBytes(from, to), payloadBytes);
    this.gradientBits += times * receivers * codes * this.plan.bits;
    this.messages += times;
    this.payloadBytes += times * payloadBytes;
    this.mqttBytes += times * bytes;
    this.socketBytes += times * bytes * (1 + (copies ?? receivers));
  }

  private bytesOf(index: number, { links, reports, heartbeats = 0 }: Sent): number {
    const { plan, wire } = this;
    const published = (topicBytes: number, payloads: Payloads): number =>
      payloads.reduce((all, [bytes, times]) => all + times * publishBytes(topicBytes, bytes), 0);
    return neighborsOf(plan.graph, index).reduce(
      (all, to, place) => all + 2 * published(wire.topicBytes(index, to), links[place]),
      published(wire.reportTopicBytes(index), reports) +
        (1 + links.length) * published(wire.topicBytes(index), [[plan.fleet.frameBytes, heartbeats]]),
    );
  }

  /** The sum over all boards, or over a sample of them, scaled by how many boards and link ends it has. */
  private overBoards(bytesOf: (index: number) => number): number {
    const count = this.plan.startUnits.length;
    const sampled = Math.min(count, MOST_SAMPLED);
    let [bytes, weight] = [0, 0];
    for (let at = 0; at < sampled; at++) {
      const index = Math.floor(((at + 1 / 2) * count) / sampled);
      bytes += bytesOf(index);
      weight += 1 + this.degreeOf(index);
    }
    return (bytes * (count + this.plan.graph.neighbor.length)) / weight;
  }
}

function unmoved({ graph, startUnits }: Plan, index: number): BoardEnding {
  const totalsUnits = neighborsOf(graph, index).map(() => 0);
  return { index, rounds: 0, shareUnits: startUnits[index], totalsUnits };
}
