/** Kept, broken or unknown, and why. */
import {
  FLEET_TOTAL,
  GONE,
  LEAVING,
  SHEDDING,
  standingOf,
  VERSION,
} from "../../firmware/v1/ledger/fleet-config.ts";
import { neighborsOf } from "../../plan/graph/graph.ts";
import type { AgentReport } from "../../protocol/v1/agent-report.ts";
import { minOf, sheddingOf, strandedReason, totalOf } from "../../protocol/v1/audit.ts";
import { list } from "../../scenario/wording.ts";
import type { Auditor, Contact } from "./auditor.ts";
import type { VerdictName } from "./entry.ts";

const MOST_REASONS = 20;
const MOST_REMEDIES = 3;

export interface Verdict {
  verdict: VerdictName;
  /** The breaches, and then whatever is not known. Empty if the promises are kept. */
  reasons: string[];
  /** The promises that the verdict is about. */
  promises: ("exact sum" | "never over")[];
  /** What the verdict means for this fleet, as a sentence or two. */
  meaning: string;
}

export const VERDICT_WORDS: Record<VerdictName, string> = {
  kept: "Kept",
  broken: "Broken",
  unknown: "Unknown",
};

/** Soft limits and one-way links are audited by the same rules, but nothing is claimed beyond their promise. */
export function verdictOf({ setup }: Auditor, verdict: VerdictName, reasons: string[]): Verdict {
  const { sumOnly } = setup.plan;
  const meaning = {
    kept: sumOnly
      ? `The shares add up to the total. With ${sumOnly}, the setpoints carry no promise.`
      : "No more is handed out than there is.",
    broken: "The reports show a promise broken.",
    unknown: "No breach was found, but not all is known.",
  }[verdict];
  return { verdict, reasons, promises: sumOnly ? ["exact sum"] : ["exact sum", "never over"], meaning };
}

function silences(auditor: Auditor, nowMs: number): string[] {
  const wordings: Record<Exclude<Contact, "live">, string> = {
    missing: "No report has come from",
    offline: "The broker has lost",
    stale: `For over ${auditor.setup.staleMs / 1000} s no report has come from`,
    retained: "Only an earlier report, and no sign of life since, has come from",
    unreadable: "A report that cannot be read has come from",
  };
  const silent = new Map<string, string[]>();
  for (const index of auditor.boards.keys()) {
    const contact = auditor.contactOf(index, nowMs);
    if (contact === "live" || auditor.isGone(index)) continue;
    const ids = silent.get(wordings[contact]) ?? [];
    ids.push(auditor.idOf(index));
    silent.set(wordings[contact], ids);
  }
  return [...silent].map(([wording, ids]) => `${wording} ${list(ids, "and")}.`);
}

/** Names the boards that run another plan under this fleet's name. */
export function strangers(auditor: Auditor, nowMs: number): string[] {
  const byPlan = new Map<string, string[]>();
  for (const { plan, board, atMs } of auditor.foreign.values()) {
    if (nowMs - atMs > auditor.setup.staleMs) continue;
    const name = board < auditor.boards.length ? auditor.idOf(board) : `number ${board + 1}`;
    byPlan.set(plan, [...(byPlan.get(plan) ?? []), name]);
  }
  const own = auditor.plan.fleet.planId.toString(36);
  return [...byPlan].map(
    ([plan, names]) =>
      `Another plan (${plan}, not ${own}) runs on the board in the place of ${list(names, "and")}. ` +
      "Use the same file and options throughout.",
  );
}

/** What a board without a record is waiting for, and what would end the wait. */
function adviceFor(auditor: Auditor, { index, terms }: AgentReport, nowMs: number): string[] {
  const near = neighborsOf(auditor.plan.graph, index);
  const isKeeper = index === auditor.plan.fleet.keeper;
  const leaving = near.filter((j) => standingOf(terms, j) === LEAVING && !isKeeper);
  const hasMember = near.some((j) => !standingOf(terms, j));
  const unheard = near.filter(
    (j) => auditor.contactOf(j, nowMs) !== "live" && !(hasMember && standingOf(terms, j) === GONE),
  );
  const standIn = (id: string): string => `erase it and run "sumkeep agent --agent ${id}" in its place`;
  return [
    ...leaving.map(
      (j) => `Finish the leave or release of ${auditor.idOf(j)} with "sumkeep set", or let it join again.`,
    ),
    ...unheard.map((j) => {
      const id = auditor.idOf(j);
      // A keeper without a record can change nothing.
      const release = auditor.reports[auditor.plan.fleet.keeper]?.serial
        ? `, or in a releasable fleet "sumkeep set --agent ${id} --release"`
        : "";
      return `${id} is silent: if it is dead or not built yet, see that its device is off, and then ${standIn(id)}${release}.`;
    }),
  ];
}

/** What live boards say of themselves that leaves their part of the total open. */
function troubles(auditor: Auditor, nowMs: number): string[] {
  const { plan, terms } = auditor;
  const [stranded, waiting, released]: string[][] = [[], [], []];
  const advice = new Set<string>();
  for (const [index, report] of auditor.reports.entries()) {
    if (!report || auditor.contactOf(index, nowMs) !== "live") continue;
    const id = auditor.idOf(index);
    if (auditor.isGone(index)) {
      const unaware = report.terms[VERSION] < terms[VERSION];
      if (unaware && (report.setpointUnits ?? 0) > minOf(plan, index, terms)) released.push(id);
    } else if (report.depth < 0) stranded.push(id);
    else if (!report.serial) {
      waiting.push(id);
      for (const remedy of adviceFor(auditor, report, nowMs)) advice.add(remedy);
    }
  }
  const remedies = [...advice].slice(0, MOST_REMEDIES);
  const reasons: [string[], string][] = [
    [stranded, strandedReason(stranded)],
    [released, `A released share is still in use. Switch off ${list(released, "and")}.`],
    [
      waiting,
      [`Without a stored record, and waiting for every neighbor: ${list(waiting, "and")}.`, ...remedies].join(
        " ",
      ),
    ],
  ];
  return reasons.filter(([ids]) => ids.length).map(([, reason]) => reason);
}

function unconfirmed(auditor: Auditor, latestMs: number): string[] {
  const givers = new Set<string>();
  for (const { giver, sinceMs } of auditor.openClaims()) {
    if (sinceMs <= latestMs) givers.add(auditor.idOf(giver));
  }
  return givers.size
    ? [`A neighbor has credited a payment not yet reported by ${list([...givers], "and")}.`]
    : [];
}

/** Why a lowered total is not in force yet, or undefined if none is waiting. */
export function sheddingNews(auditor: Auditor): string | undefined {
  const { inForce, waitingFor } = sheddingOf(auditor.plan, auditor.reports);
  const { terms, reports } = auditor;
  const isLowered = waitingFor.some(
    (index) => reports[index] && totalOf(reports[index]) > terms[FLEET_TOTAL],
  );
  if (inForce || !(terms[SHEDDING] || isLowered)) return undefined;
  const ids = waitingFor.map((index) => auditor.idOf(index));
  const shedding = ids.length ? `${list(ids, "and")} may still hold too much` : "the fleet is making room";
  const cause = terms[SHEDDING] ? shedding : `${list(ids, "or")} must store it too`;
  const total = auditor.amount(auditor.terms[FLEET_TOTAL]);
  return `The lowered total (${total}) is not yet in force: ${cause}. Until then the old total is the one promised.`;
}

/**
 * While resource moves, some payment is always a moment ahead of its report. So a verdict of kept stands
 * through claims younger than `lateMs` if `wasKept`; it is never first reached with one open.
 */
export function judge(auditor: Auditor, nowMs: number, wasKept = false): Verdict {
  auditor.checkSetpoints(nowMs);
  const breaches = [...auditor.breaches.values()].map((breach) => breach.text);
  const doubts = auditor.connected
    ? [
        ...troubles(auditor, nowMs),
        ...strangers(auditor, nowMs),
        ...silences(auditor, nowMs),
        ...unconfirmed(auditor, wasKept ? nowMs - auditor.setup.lateMs : Infinity),
      ]
    : ["The gateway has lost the broker."];
  const more = breaches.length - MOST_REASONS;
  if (more > 0) breaches.splice(MOST_REASONS, more, `And ${more} more.`);
  const verdict = breaches.length ? "broken" : doubts.length ? "unknown" : "kept";
  return verdictOf(auditor, verdict, [...breaches, ...doubts]);
}
