/** How long version 1's messages are, and how many of them a board sends; see docs/wire-v1.md. */
import { ROUNDS_PER_REPORT } from "../../firmware/v1/rounds/rounds.ts";
import { CODE, LAST_CODE, TERMS } from "../../firmware/v1/wire/status-fields.ts";
import { FORMAT, unpack } from "../../firmware/wire/packing.ts";
import type { Plan } from "../../plan/plan.ts";
import { LEAST_DELAY_MS } from "../../plan/timing.ts";
import {
  type BoardEnding,
  digitsOf,
  passesBothWays,
  type Sent,
  statusesToAsk,
  TYPICAL_LIFE,
  type Wire,
} from "../traffic/wire.ts";
import type { AgentReport, LinkReport } from "./agent-report.ts";
import { connectionOf } from "./connection.ts";
import { depthsTold } from "./count-off.ts";
import { topicsOf } from "./topics.ts";

/** What `pack` makes of these fields, after the format and the plan's id. Any flags take one byte, as 0 does. */
function packedBytes({ fleet }: Plan, fields: number[]): number {
  let bytes = 4;
  for (const field of [FORMAT, fleet.planId, ...fields]) {
    bytes++;
    for (let rest = field < 0 ? -2 * field - 1 : 2 * field; rest >= 128; rest /= 128) bytes++;
  }
  return bytes;
}

function reportBytes(plan: Plan, report: AgentReport): number {
  const { life, number, serial, depth, epoch, round, shareUnits, setpointUnits = 0, symbol } = report;
  const { multiplier, clips, floorUnits, spareUnits, refusal } = report;
  return packedBytes(plan, [
    ...[life, number, 0, serial, depth, epoch, round, shareUnits, setpointUnits, symbol],
    ...[multiplier, clips, floorUnits, spareUnits, refusal],
    ...report.links.flatMap((link) => [
      ...[link.peerLife, 0, link.sequence],
      ...[link.totalUnits, link.paidUnits, link.creditedUnits],
    ]),
    ...report.local,
    ...report.terms,
  ]);
}

function statusBytes(plan: Plan, { life, depth, epoch }: AgentReport, link: LinkReport): number {
  const { tags, mostCode } = plan.fleet;
  const { peerLife, sequence, totalUnits, paidUnits, creditedUnits } = link;
  return packedBytes(plan, [
    ...[life, peerLife, 0, 0, 0, depth, epoch, sequence, tags / 2],
    ...[totalUnits, sequence ? mostCode >> 1 : -1, -1, paidUnits, creditedUnits, 0],
  ]);
}

function linkAt(sequence: number, totalUnits: number): LinkReport {
  const [paidUnits, creditedUnits] = [Math.max(0, -totalUnits), Math.max(0, totalUnits)];
  return {
    peerLife: TYPICAL_LIFE,
    joined: true,
    dropped: false,
    sequence,
    totalUnits,
    paidUnits,
    creditedUnits,
  };
}

function reportAt(plan: Plan, { index, rounds, shareUnits, totalsUnits }: BoardEnding): AgentReport {
  const { fleet, costTerms, costCells } = plan;
  return {
    ...{ index, life: TYPICAL_LIFE, number: 9, serial: 3, depth: fleet.hops, epoch: 1, round: rounds },
    ...{ atRest: true, unsaved: false, confirmed: true, shareUnits, setpointUnits: shareUnits },
    ...{
      symbol: fleet.top >> 3,
      multiplier: 0,
      clips: 0,
      floorUnits: plan.minUnits[index],
      spareUnits: 0,
      refusal: 0,
    },
    links: totalsUnits.map((units) => linkAt(rounds, units)),
    local: [0, plan.maxUnits[index], ...costTerms.subarray(index * costCells, (index + 1) * costCells)],
    terms: fleet.terms,
  };
}

/** New boards count off the graph's diameter before any round. This one tells `depths` of them. */
function sentToSettle(plan: Plan, last: AgentReport, depths: number): Sent {
  const { storeMs, reportMs } = plan.fleet;
  const degree = last.links.length;
  const busyMs = last.round * LEAST_DELAY_MS;
  const paced = Math.floor(Math.max(last.round / ROUNDS_PER_REPORT, busyMs / reportMs));
  // Besides those: at boot, after the last round, after paying, and after storing what it was paid.
  const reports = degree > 0 ? 4 + paced : 1;
  // Each depth, and then the first epoch, is a question and an answer on each link. One answer rides on a question.
  const statuses = 1 + (depths + 1) * (2 - 1 / degree);
  return {
    links: last.links.map((link) => [
      [packedBytes(plan, [TYPICAL_LIFE, 0, TYPICAL_LIFE, 0]), 1],
      [packedBytes(plan, [TYPICAL_LIFE, TYPICAL_LIFE, TYPICAL_LIFE, TYPICAL_LIFE]), 1],
      [statusBytes(plan, last, linkAt(0, 0)), statuses],
      [statusBytes(plan, last, link), link.totalUnits ? 1 + Math.floor(busyMs / storeMs) : 0],
    ]),
    reports: [[reportBytes(plan, last), reports]],
  };
}

/** Each end of a link asks, and answers. Its next question is a heartbeat after the answer, so repeats put that off. */
function sentAtRest(plan: Plan, last: AgentReport): Sent {
  const { heartbeatMs, retryMs } = plan.fleet;
  const asks = heartbeatMs / (heartbeatMs + (1 / passesBothWays(plan) - 1) * retryMs);
  return {
    links: last.links.map((link) => [[statusBytes(plan, last, link), asks * statusesToAsk(plan)]]),
    reports: [[reportBytes(plan, last), 1]],
  };
}

/** With several resources, each of a board's agents has topics that are `suffixBytes` longer. */
export function wireOf(plan: Plan, suffixBytes = 0): Wire<AgentReport> {
  const topics = topicsOf(plan);
  const linkBytes = topics.link(0, 0).length - 2 + suffixBytes;
  let depthsOf: ((index: number) => number) | undefined;
  return {
    broadcasts: false,
    connectionOf: (index) => connectionOf(plan, index, true),
    topicBytes: (from, to = from) => linkBytes + digitsOf(from) + digitsOf(to),
    reportTopicBytes: (index) => topics.report(index).length + suffixBytes,
    codesIn(frame) {
      const status = unpack(frame);
      return status.length > TERMS ? Number(status[LAST_CODE] >= 0) + Number(status[CODE] >= 0) : 0;
    },
    reportBytes: (report) => reportBytes(plan, report),
    newsDueMs: (reportedMs, _calmMs, { round }, endsRound) =>
      endsRound && round % ROUNDS_PER_REPORT === 0 ? -Infinity : reportedMs + plan.fleet.reportMs,
    reportAt: (ending) => reportAt(plan, ending),
    sentToSettle(last) {
      depthsOf ??= depthsTold(plan.graph, plan.fleet.hops);
      return sentToSettle(plan, last, depthsOf(last.index));
    },
    sentAtRest: (last) => sentAtRest(plan, last),
  };
}
