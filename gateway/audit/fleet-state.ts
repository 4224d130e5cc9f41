/** What the rules for a version 2 fleet read of its auditor. */
import type { LedgerPlan } from "../../plan/ledger-plan.ts";
import type { AgentReport, Reports } from "../../protocol/agent-report.ts";
import type { Facts } from "../../protocol/fleet-facts.ts";
import type { Auditor } from "./auditor.ts";
import type { FleetSetup } from "./entry.ts";

export interface FleetState extends Auditor<AgentReport> {
  readonly setup: FleetSetup;
  readonly plan: LedgerPlan;
  /** The longest of any device. */
  readonly followMs: number;
  /** The newest in the boards' latest reports. */
  readonly facts: Facts;
  standingOf(index: number): number;
  liveReports(nowMs: number): Reports;
}
