/** The commands that a change of a version 2 fleet is made of. */

import { KEY, VERSION } from "../../firmware/facts.ts";
import { SET_LOCAL } from "../../firmware/receive.ts";
import type { Fact } from "../../firmware/state.ts";
import { seal } from "../../firmware/wire/seal.ts";
import type { LedgerPlan } from "../../plan/ledger-plan.ts";
import type { AgentReport, Reports } from "../agent-report.ts";
import { CRC } from "../checksum.ts";
import { type Facts, holdsFact } from "../fleet-facts.ts";
import type { Step } from "./step.ts";

/** What an operator sees at one moment. `reports` holds none of a board that is silent. */
export interface View {
  plan: LedgerPlan;
  reports: Reports;
  facts: Facts;
  /**
   * The least version for a new fact: the time at which the operator began this change. So it also outranks a fact
   * of an earlier change that only a silent board has.
   */
  leastVersion: number;
}

export function newFact({ facts, leastVersion }: View, key: number, values: number[]): Fact {
  return [0, key, Math.max(leastVersion, (facts[key]?.[VERSION] ?? 0) + 1), ...values];
}

/** The boards that are heard, and do not hold a fact yet. */
export function lacking({ reports }: View, fact: Fact | undefined): number[] {
  return reports.flatMap((report, i) => (report && !holdsFact(report, fact) ? i : []));
}

/** Any one board would pass it on. It goes to all that lack it, since the links between them may be down. */
export function sendFact(view: View, fact: Fact): Step {
  const bytes = seal(CRC, view.plan.planId, [0, ...fact.slice(KEY)]);
  const waitingFor = lacking(view, fact);
  return { state: "pending", commands: waitingFor.map((index) => ({ index, bytes })), waitingFor };
}

/** `values` are [min, max, ...cost terms]. A repeat carries an old version, and does nothing. */
export function sendLocal(plan: LedgerPlan, { index, localVersion }: AgentReport, values: number[]): Step {
  const bytes = seal(CRC, plan.planId, [SET_LOCAL, localVersion, ...values]);
  return { state: "pending", commands: [{ index, bytes }], waitingFor: [index] };
}
