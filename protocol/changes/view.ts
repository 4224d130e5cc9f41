import type { LedgerPlan } from "../../plan/ledger-plan.ts";
import type { Reports } from "../agent-report.ts";
import type { Facts } from "../fleet-facts.ts";

/** What an operator sees at one moment. `reports` holds none of a board that is silent. */
export interface View {
  plan: LedgerPlan;
  reports: Reports;
  facts: Facts;
}
