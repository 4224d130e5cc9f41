/** All that a count of bytes knows of a version. */
import type { Bytes } from "../../firmware/wire/packing.ts";
import type { Plan } from "../../plan/plan.ts";
import type { Connection } from "../connection.ts";

/** What a report of either version says. */
export interface BoardReport {
  index: number;
  round: number;
  atRest: boolean;
}

/** Where a board ends in a run without a clock. */
export interface BoardEnding {
  index: number;
  rounds: number;
  shareUnits: number;
  /** For each of its links. */
  totalsUnits: number[];
}

/** The sizes of payloads, each with how many of them there are. */
export type Payloads = [bytes: number, times: number][];

/** What one board sends besides its round frames. */
export interface Sent {
  /** For each of its links, to that neighbor alone. */
  links: Payloads[];
  reports: Payloads;
  /** Round frames that are sent again, to all neighbors. */
  heartbeats?: number;
}

export interface Wire<Report extends BoardReport = BoardReport> {
  /** Whether a round frame is published once for all neighbors, or once for each. */
  broadcasts: boolean;
  connectionOf(index: number): Connection;
  /** With no `to`, that of a broadcast. */
  topicBytes(from: number, to?: number): number;
  reportTopicBytes(index: number): number;
  /** The gradient codes that a frame other than a round frame repeats. */
  codesIn(frame: Bytes): number;
  reportBytes(report: Report): number;
  /** When a board sends this news, given its last report, and since when it has been at rest. */
  newsDueMs(reportedMs: number, calmMs: number, news: Report, endsRound: boolean): number;
  /** The last report that such a board would have sent. */
  reportAt(ending: BoardEnding): Report;
  /** From its first boot to that report, on an ideal channel. */
  sentToSettle(last: Report): Sent;
  /** In each `heartbeatMs` after it, under the scenario's loss. */
  sentAtRest(last: Report): Sent;
}

export const digitsOf = (index: number): number => (index < 10 ? 1 : 1 + digitsOf(Math.floor(index / 10)));

/** The chance that a frame in each direction of a link arrives. */
export const passesBothWays = ({ scenario }: Plan): number => (1 - (scenario.channel?.loss ?? 0)) ** 2;

/** The questions and answers that are sent, on average, until both have got through. */
export function statusesToAsk(plan: Plan): number {
  const both = passesBothWays(plan);
  return 1 / both + 1 / Math.sqrt(both);
}

/** A life is random, and nearly all are as long as this one. */
export const TYPICAL_LIFE = 2 ** 29;
