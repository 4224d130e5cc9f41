/** What the gateway hears, in the form in which it is both audited and logged. */
import type { LoggedPlan } from "./logged-plan.ts";

/** The log format's version. A reader skips entry types that it does not know, so new ones need none. */
export const LOG_VERSION = 1;

/** All that the audit needs besides the reports. */
export interface AuditSetup {
  plan: LoggedPlan;
  /** A board that has not reported for this long is not known to be running. */
  staleMs: number;
  /** The longest that one board's message may overtake another's. */
  lateMs: number;
}

/** `atMs` is the gateway's time of arrival, since 1970. `board` is a place in the scenario, from 0. */
export type Observation = { atMs: number } & (
  | { type: "report"; board: number; fields: number[]; retained?: true }
  | { type: "offline"; board: number }
  | { type: "foreign"; board: number; plan: string; online: boolean }
  | { type: "broker"; connected: boolean }
);

export const VERDICTS = ["kept", "broken", "unknown"] as const;
export type VerdictName = (typeof VERDICTS)[number];

export interface VerdictEntry {
  type: "verdict";
  atMs: number;
  verdict: VerdictName;
  reasons: string[];
}

export type Entry =
  | Observation
  | ({ type: "start"; version: number; atMs: number } & AuditSetup)
  | VerdictEntry
  | { type: "stop"; atMs: number };

/** Whole milliseconds since 1970, on a clock that is not set back or forward once the process runs. */
export function clockMs(): number {
  return Math.round(performance.timeOrigin + performance.now());
}
