/** Kept, broken or unknown, and why. */
import { list } from "../../scenario/wording.ts";
import type { Auditor, Contact } from "./auditor.ts";
import type { VerdictName } from "./entry.ts";

const MOST_REASONS = 20;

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
    // The broker's word may outlive the board. It still stands where it explains a silence.
    const explains = board < auditor.boards.length && auditor.contactOf(board, nowMs) === "missing";
    if (nowMs - atMs > auditor.setup.staleMs && !(explains && auditor.setup.version === 2)) continue;
    const name = board < auditor.boards.length ? auditor.idOf(board) : `number ${board + 1}`;
    byPlan.set(plan, [...(byPlan.get(plan) ?? []), name]);
  }
  const own = auditor.planId.toString(36);
  return [...byPlan].map(
    ([plan, names]) =>
      `Another plan (${plan}, not ${own}) runs on the board in the place of ${list(names, "and")}. ` +
      "Use the same file and options throughout.",
  );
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

/**
 * While resource moves, some payment is always a moment ahead of its report. So a verdict of kept stands
 * through claims younger than `lateMs` if `wasKept`; it is never first reached with one open.
 */
export function judge(auditor: Auditor, nowMs: number, wasKept = false): Verdict {
  auditor.checkSetpoints(nowMs);
  const breaches = [...auditor.breaches.values()].map((breach) => breach.text);
  const shortfall = auditor.shortfall(nowMs);
  if (shortfall) breaches.push(shortfall);
  const doubts = auditor.connected
    ? [
        ...auditor.troubles(nowMs),
        ...strangers(auditor, nowMs),
        ...silences(auditor, nowMs),
        ...unconfirmed(
          auditor,
          wasKept ? nowMs - auditor.setup.lateMs - (auditor.setup.newsMs ?? 0) : Infinity,
        ),
      ]
    : ["The gateway has lost the broker."];
  const more = breaches.length - MOST_REASONS;
  if (more > 0) breaches.splice(MOST_REASONS, more, `And ${more} more.`);
  const verdict = breaches.length ? "broken" : doubts.length ? "unknown" : "kept";
  return verdictOf(auditor, verdict, [...breaches, ...doubts]);
}
