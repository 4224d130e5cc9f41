import type { AgentReport } from "../../protocol/agent-report.ts";

/** Watches one promise. It sees only what agents emit and store, and is called as each thing happens. */
export interface Checker {
  onBoot?(index: number): void;
  onSetpoint?(index: number, setpointUnits: number): void;
  /** The fields of a record that reached the flash whole. */
  onRecord?(index: number, fields: number[]): void;
  onReport?(report: AgentReport): void;
}

/** Takes a sentence that says what was broken. */
export type Breach = (sentence: string) => void;
