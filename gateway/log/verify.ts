/** Repeats the audit from a log's raw reports. The verdicts that the gateway wrote are not believed. */
import { Audits } from "../audit/audits.ts";
import type { Entry } from "../audit/entry.ts";
import type { Verdict } from "../audit/verdict.ts";
import { readLog } from "./reader.ts";

/** The setpoints are added up this often, in the log's time. */
const SUM_GAP_MS = 200;

/** What `verify --json` and `gateway --json` print. Outside programs rely on these names. */
export interface Audit extends Verdict {
  settled: boolean;
  /** Reports audited, and rounds whose shares were added up. */
  reports: number;
  rounds: number;
  warnings: string[];
}

export async function verifyLog(path: string): Promise<Audit> {
  const warnings: string[] = [];
  const counts = { reports: 0, rounds: 0 };
  const earlier: string[] = [];
  let audits: Audits | undefined;
  let [nowMs, summedMs] = [0, 0];
  let recordedBreach: string | undefined;
  let shortfall: string | undefined;

  const endRun = (ended: Audits): void => {
    counts.reports += ended.counts.reports;
    counts.rounds += ended.counts.rounds;
  };
  const review = (): void => {
    audits?.checkSetpoints(nowMs);
    const text = audits?.shortfall(nowMs);
    shortfall ??= text && `At ${new Date(nowMs).toISOString()}: ${text}`;
    summedMs = nowMs;
  };
  const take = (entry: Entry): void => {
    // The gateway looked at the fleet at least once before this entry came.
    if (entry.type === "start" || entry.atMs - summedMs >= SUM_GAP_MS) review();
    if (entry.type === "start") {
      if (audits) {
        earlier.push(...audits.breaches());
        endRun(audits);
      }
      audits = Audits.from(entry, entry.atMs);
      [nowMs, summedMs] = [entry.atMs, entry.atMs];
    } else if (entry.type === "verdict") {
      if (entry.verdict === "broken" && !audits?.shortfall(entry.atMs)) recordedBreach ??= entry.reasons[0];
    } else if (entry.type !== "stop") audits?.observe(entry);
    nowMs = Math.max(nowMs, entry.atMs);
    if (entry.type === "verdict") review();
  };
  await readLog(path, take, (warning) => warnings.push(warning));

  // The reader refuses a log without a start.
  const last = audits as Audits;
  endRun(last);
  let { verdict, reasons } = last.judge(nowMs);
  if (shortfall && verdict !== "broken") warnings.push(shortfall);
  if (earlier.length) [verdict, reasons] = ["broken", [...new Set([...earlier, ...reasons])]];
  if (recordedBreach && verdict !== "broken") {
    verdict = "unknown";
    reasons.unshift(
      `The gateway recorded a breach that this file's reports do not show; verify the older files. ${recordedBreach}`,
    );
  }
  return { ...last.verdictOf(verdict, reasons), settled: last.isSettled(nowMs), ...counts, warnings };
}
