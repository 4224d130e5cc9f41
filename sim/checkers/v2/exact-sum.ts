/** Each share is its start plus its link totals, a link's ends agree, and no part is credited that was not stored. */
import type { StoredRecord } from "../../../firmware/ledger/record.ts";
import type { Bytes } from "../../../firmware/wire/packing.ts";
import { unseal } from "../../../firmware/wire/seal.ts";
import type { LedgerPlan } from "../../../plan/ledger-plan.ts";
import type { AgentReport, Reports } from "../../../protocol/agent-report.ts";
import { auditAgent, auditLink, linkErrorOf, shareErrorOf } from "../../../protocol/audit.ts";
import { CRC } from "../../../protocol/checksum.ts";
import { endToward } from "../../../protocol/fleet-facts.ts";
import type { Breach, Checker } from "../checker.ts";

export class ExactSum implements Checker<AgentReport> {
  /** The most by which the shares and what is in transit have missed the total. */
  worstUnits = 0;
  /** By giver, link and generation: the most that was ever stored as paid. */
  private readonly paidParts: number[][][];
  /** Boards without a record settle their counters among themselves, so nothing is known of their links. */
  private readonly wasWiped: boolean[] = [];

  constructor(
    private readonly plan: LedgerPlan,
    private readonly latest: Reports,
    private readonly breach: Breach,
  ) {
    this.paidParts = plan.agents.map(({ neighbors }) => neighbors.map(() => []));
  }

  onRecord(index: number, record: Bytes): void {
    const [, , , counters] = unseal(CRC, this.plan.planId, record) as unknown as StoredRecord;
    for (const [place, [generation, paid]] of counters.entries()) {
      const stored = this.paidParts[index][place];
      stored[generation] = Math.max(stored[generation] ?? 0, paid);
    }
  }

  onReport(report: AgentReport): void {
    const { plan } = this;
    const { index, links } = report;
    this.fail(auditAgent(plan, report), shareErrorOf(plan, report));
    if (!report.recorded && this.paidParts[index][0]?.length) this.wasWiped[index] = true;
    for (const [place, neighbor] of plan.agents[index].neighbors.entries()) {
      const there = this.latest[neighbor];
      if (!there) continue;
      if (linkErrorOf(plan, report, there))
        this.fail(auditLink(plan, report, there), linkErrorOf(plan, report, there));
      const { generation, creditedParts } = links[place];
      const stored = this.paidParts[neighbor][plan.agents[neighbor].neighbors.indexOf(index)];
      // A release replaces counters that a board without a record had agreed to, before it could store them.
      const isRenewed = generation || endToward(plan, there, index).generation;
      if (isRenewed || this.wasWiped[neighbor] || !there.recorded || creditedParts <= (stored[0] ?? 0))
        continue;
      this.breach(
        `${plan.agents[index].id} has credited more than ${plan.agents[neighbor].id} has stored as paid.`,
      );
    }
  }

  private fail(sentence: string | undefined, errorUnits: number): void {
    if (!sentence) return;
    this.worstUnits = Math.max(this.worstUnits, Math.abs(errorUnits));
    this.breach(sentence);
  }
}
