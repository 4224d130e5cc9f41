/** How long version 2's messages are, and how many of them a board sends; see docs/wire.md. */
import type { Fields } from "../../firmware/state.ts";
import * as flag from "../../firmware/wire/report.ts";
import { ASK, CODE, LAST_CODE, RECORDED } from "../../firmware/wire/status-fields.ts";
import { fleetSettingsOf } from "../../plan/agent-settings.ts";
import type { Plan } from "../../plan/plan.ts";
import { LEAST_DELAY_MS } from "../../plan/timing.ts";
import type { AgentReport, LinkReport } from "../agent-report.ts";
import { connectionOf } from "../connection.ts";
import { topicsOf } from "../topics.ts";
import {
  type BoardEnding,
  digitsOf,
  passesBothWays,
  type Sent,
  statusesToAsk,
  TYPICAL_LIFE,
  type Wire,
} from "./wire.ts";

const TYPICAL_SESSION = 500_000;

const sealedBytes = (fields: Fields): number => JSON.stringify(fields).length + 4;

function reportBytes(report: AgentReport): number {
  const { life, number, epoch, round, totalUnits, limitUnits, setpointUnits, shareUnits, rank } = report;
  const { localVersion, minUnits, maxUnits, costTerms = [] } = report;
  const flags =
    (report.atRest ? flag.AT_REST : 0) +
    (report.unsaved ? flag.UNSAVED : 0) +
    (report.confirmed ? flag.IS_CONFIRMED : 0) +
    (report.recorded ? flag.HAS_RECORD : 0);
  return sealedBytes([
    ...[life, number, flags, epoch, round, totalUnits, limitUnits, setpointUnits],
    rank === undefined ? [shareUnits, report.symbol, report.multiplier, report.clips] : [shareUnits, rank],
    localVersion ? [localVersion, minUnits, maxUnits, ...costTerms] : [],
    report.facts,
    // A link's flags are one digit.
    report.links.map((link) => [
      0,
      link.session,
      link.generation,
      link.totalUnits,
      link.paidParts,
      link.creditedParts,
    ]),
    ...(report.stoodUntilMs === undefined ? [] : [report.stoodUntilMs]),
  ]);
}

function statusBytes({ fleet }: Plan, round: number, link: LinkReport): number {
  return sealedBytes([
    ...[ASK + RECORDED, 0, round, fleet.tags / 2, round ? fleet.mostCode >> 1 : -1, -1, 0, []],
    ...[0, link.totalUnits, link.paidParts, link.creditedParts, 0],
  ]);
}

function linkAt(totalUnits: number, session: number): LinkReport {
  const [paidParts, creditedParts] = [Math.max(0, -totalUnits), Math.max(0, totalUnits)];
  return { joined: true, known: true, session, generation: 0, totalUnits, paidParts, creditedParts };
}

function reportAt(plan: Plan, { index, rounds, shareUnits, totalsUnits }: BoardEnding): AgentReport {
  const { totalUnits, site, fleet } = plan;
  return {
    ...{ index, life: TYPICAL_LIFE, number: 2, epoch: 0, round: rounds, rank: site && 0 },
    ...{ atRest: true, unsaved: false, confirmed: true, recorded: true },
    ...{ totalUnits, limitUnits: totalUnits, setpointUnits: shareUnits, shareUnits },
    ...{ symbol: -Math.floor(fleet.top / 8), multiplier: 0, clips: 0 },
    ...{ localVersion: 0, minUnits: 0, maxUnits: 0, facts: [] },
    links: totalsUnits.map((units) => linkAt(units, TYPICAL_SESSION)),
  };
}

/** On each link: one hello, one status to join, and one to make or confirm each payment. */
function sentToSettle(plan: Plan, last: AgentReport): Sent {
  const { storeMs, quietMs } = plan.fleet;
  const longestGapMs = flag.newsDueMs(fleetSettingsOf(plan), 0, Infinity);
  const busyMs = last.round * LEAST_DELAY_MS;
  const payments = 1 + Math.floor(busyMs / storeMs);
  const unlinked = linkAt(0, 0);
  const first = {
    ...last,
    round: 0,
    setpointUnits: plan.lowestUnits[last.index],
    symbol: 0,
    recorded: false,
  };
  const helloBytes = (sealedBytes([TYPICAL_LIFE, 0]) + sealedBytes([TYPICAL_LIFE, TYPICAL_LIFE])) / 2;
  return {
    links: last.links.map((link) => [
      [helloBytes, 1],
      [statusBytes(plan, 0, unlinked), 1],
      [statusBytes(plan, last.round, link), link.totalUnits ? payments : 0],
    ]),
    reports: [
      [reportBytes({ ...first, links: last.links.map(() => unlinked) }), 1],
      [reportBytes(last), 1 + Math.floor((busyMs + Math.min(quietMs, 2 * longestGapMs)) / longestGapMs)],
    ],
  };
}

export function wireOf(plan: Plan): Wire<AgentReport> {
  const topics = topicsOf(plan);
  // A board asks a neighbor whose heartbeat it has missed. If both have, the first question serves both.
  const statusesAtRest = ((1 - passesBothWays(plan)) * statusesToAsk(plan)) / 2;
  const [broadcastBytes, linkBytes] = [topics.broadcast(0).length - 1, topics.link(0, 0).length - 2];
  return {
    broadcasts: true,
    connectionOf: (index) => connectionOf(plan, index),
    topicBytes: (from, to) => digitsOf(from) + (to === undefined ? broadcastBytes : linkBytes + digitsOf(to)),
    reportTopicBytes: (index) => topics.report(index).length,
    codesIn(frame) {
      const fields = frame.split(",", CODE + 2);
      return fields.length > CODE + 1
        ? Number(fields[LAST_CODE] !== "-1") + Number(fields[CODE] !== "-1")
        : 0;
    },
    reportBytes,
    newsDueMs: (reportedMs, calmMs) => flag.newsDueMs(fleetSettingsOf(plan), reportedMs, calmMs),
    reportAt: (ending) => reportAt(plan, ending),
    sentToSettle: (last) => sentToSettle(plan, last),
    sentAtRest: (last) => ({
      links: last.links.map((link) => [[statusBytes(plan, last.round, link), statusesAtRest]]),
      reports: [[reportBytes(last), 1]],
      heartbeats: last.links.length > 0 ? 1 : 0,
    }),
  };
}
