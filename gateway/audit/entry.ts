/** What the gateway hears, in the form in which it is both audited and logged. */
import type { MeterSettings } from "../../firmware/meter/meter.ts";
import type { Fields } from "../../firmware/state.ts";
import type { LedgerPlan } from "../../plan/ledger-plan.ts";
import type { LoggedPlan } from "./v1/logged-plan.ts";

/** The latest version of the log. A reader skips entry types that it does not know, so new ones need none. */
export const LOG_VERSION = 2;

export interface Patience {
  /** A board that has not reported for this long is not known to be running. */
  staleMs: number;
  /** The longest that one board's message may overtake another's. */
  lateMs: number;
  /** The longest that a board keeps news back, where that is not well within `lateMs`. */
  newsMs?: number;
}

export interface Promised {
  /** What takes "never over" out of this fleet's promises, such as "a penalty". */
  sumOnly?: string;
}

export interface FleetSetup extends Patience {
  version: 2;
  plan: LedgerPlan & Promised;
  /** For each device. */
  followMs: number[];
  reactMs: number;
  /** The boards that an operator may release. */
  releasable: number[];
  meter?: MeterSettings;
}

export interface KeeperSetup extends Patience {
  version: 1;
  plan: LoggedPlan & Promised;
}

/** All that the audit needs besides the reports. A log has the version of the agent whose reports it holds. */
export type AuditSetup = FleetSetup | KeeperSetup;

/** Several resources run a version 1 agent each, but only a log of version 2 can hold them. */
export type LogSetup = AuditSetup | { version: 2; resources: ({ id: string } & KeeperSetup)[] };

/** `atMs` is the gateway's time of arrival, since 1970. `board` is a place in the scenario, from 0. */
export type Observation = { atMs: number } & (
  | { type: "report"; board: number; resource?: number; fields: Fields; retained?: true }
  | { type: "reading"; place: number; payload: string; retained?: true }
  | { type: "offline"; board: number }
  | { type: "foreign"; board: number; plan: string; online: boolean }
  | { type: "broker"; connected: boolean }
);

export type Heard<T extends Observation["type"]> = Extract<Observation, { type: T }>;

export const VERDICTS = ["kept", "broken", "unknown"] as const;
export type VerdictName = (typeof VERDICTS)[number];

export interface VerdictEntry {
  type: "verdict";
  atMs: number;
  verdict: VerdictName;
  reasons: string[];
}

export type Entry =
  Observation | ({ type: "start"; atMs: number } & LogSetup) | VerdictEntry | { type: "stop"; atMs: number };

/** Whole milliseconds since 1970, on a clock that is not set back or forward once the process runs. */
export function clockMs(): number {
  return Math.round(performance.timeOrigin + performance.now());
}
