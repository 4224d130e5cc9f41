/** What the boards put through the broker's sockets, from the messages that the gateway overhears. */
import type { Bytes } from "../firmware/wire/packing.ts";
import type { Traffic } from "../grade/result.ts";
import { neighborsOf } from "../plan/graph/graph.ts";
import { sum } from "../plan/numerics/aggregates.ts";
import { TrafficCount } from "../protocol/traffic/count.ts";
import type { View } from "./view.ts";

/** Long enough to even out the heartbeats of a fleet at rest. */
const WINDOWS = 30;
const WINDOW_MS = 2000;

/** A gateway knows every figure. */
export type CountedTraffic = Record<keyof Traffic, number>;

type Tally = (payload: Bytes) => void;

export class LiveTraffic {
  /** Over the last two seconds, and over the last minute. */
  messagesPerSecond = 0;
  socketBytesPerSecond = 0;
  private readonly counts: TrafficCount[];
  private readonly tallies = new Map<string, Tally>();
  private readonly marks: { atMs: number; messages: number; socketBytes: number }[];

  /** `online` holds the boards that the broker calls connected, which alone get a copy of a frame. */
  constructor(
    private readonly views: View[],
    online: Set<number>,
    private readonly startMs: number,
  ) {
    const { tallies } = this;
    this.marks = [{ atMs: startMs, messages: 0, socketBytes: 0 }];
    this.counts = views.map(({ plan, topics, wire }, r) => {
      const count = new TrafficCount(plan, wire, r === 0);
      for (const from of plan.startUnits.keys()) {
        const neighbors = neighborsOf(plan.graph, from);
        const copies = (): number => neighbors.filter((to) => online.has(to)).length;
        tallies.set(topics.report(from), (payload) => count.addReport(from, payload.length));
        if (r === 0)
          tallies.set(topics.online(from), (payload) => payload === "1" && count.addConnection(from));
        if (topics.broadcast)
          tallies.set(topics.broadcast(from), (frame) => count.addFrame(from, undefined, frame, copies()));
        for (const to of neighbors)
          tallies.set(topics.link(from, to), (frame) =>
            count.addFrame(from, to, frame, Number(online.has(to))),
          );
      }
      return count;
    });
  }

  /** Takes any message that was not retained. */
  add(topic: string, payload: Bytes): void {
    this.tallies.get(topic)?.(payload);
  }

  totals(nowMs: number): CountedTraffic {
    const each = this.counts.map((count, r) =>
      count.totals((i) => this.views[r].auditor.reports[i], nowMs - this.startMs),
    );
    const all = { ...each[0], socketBytes: 0 };
    for (const key of Object.keys(all) as (keyof Traffic)[]) all[key] = sum(each.map((one) => one[key] ?? 0));
    return all;
  }

  updateRates(nowMs: number): void {
    const { marks } = this;
    const [first, last] = [marks[0], marks[marks.length - 1]];
    if (nowMs - last.atMs < WINDOW_MS) return;
    const { messages, socketBytes } = this.totals(nowMs);
    this.messagesPerSecond = (1000 * (messages - last.messages)) / (nowMs - last.atMs);
    this.socketBytesPerSecond = (1000 * (socketBytes - first.socketBytes)) / (nowMs - first.atMs);
    if (marks.push({ atMs: nowMs, messages, socketBytes }) > WINDOWS) marks.shift();
  }
}
