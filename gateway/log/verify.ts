/** Repeats the audit from a log's raw reports. The verdicts that the gateway wrote are not believed. */
import { Auditor } from "../audit/auditor.ts";
import type { Entry } from "../audit/entry.ts";
import { judge, type Verdict, verdictOf } from "../audit/verdict.ts";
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
  let auditor: Auditor | undefined;
  let [nowMs, summedMs] = [0, 0];
  let recordedBreach: string | undefined;

  const endRun = (ended: Auditor): void => {
    counts.reports += ended.counts.reports;
    counts.rounds += ended.counts.roundSums;
  };
  const take = (entry: Entry): void => {
    if (entry.type === "start") {
      if (auditor) {
        auditor.checkSetpoints(nowMs);
        earlier.push(...[...auditor.breaches.values()].map((breach) => breach.text));
        endRun(auditor);
      }
      auditor = new Auditor(entry);
      [nowMs, summedMs] = [entry.atMs, entry.atMs];
    } else if (entry.type === "verdict") {
      if (entry.verdict === "broken") recordedBreach ??= entry.reasons[0];
    } else if (entry.type !== "stop") auditor?.observe(entry);
    nowMs = Math.max(nowMs, entry.atMs);
    if (entry.type === "verdict" || nowMs - summedMs >= SUM_GAP_MS) {
      auditor?.checkSetpoints(nowMs);
      summedMs = nowMs;
    }
  };
  await readLog(path, take, (warning) => warnings.push(warning));

  // The reader refuses a log without a start.
  const last = auditor as Auditor;
  endRun(last);
  let { verdict, reasons } = judge(last, nowMs);
  if (earlier.length) [verdict, reasons] = ["broken", [...new Set([...earlier, ...reasons])]];
  if (recordedBreach && verdict !== "broken") {
    verdict = "unknown";
    reasons.unshift(
      `The gateway recorded a breach that this file's reports do not show; verify the older files. ${recordedBreach}`,
    );
  }
  return { ...verdictOf(last, verdict, reasons), settled: last.isSettled(nowMs), ...counts, warnings };
}
