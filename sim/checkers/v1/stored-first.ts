/** No board credits a payment that its giver has not stored. */
import { timesGone } from "../../../firmware/v1/ledger/membership.ts";
import { RECORD_LINKS } from "../../../firmware/v1/ledger/record.ts";
import { type Bytes, unpack } from "../../../firmware/wire/packing.ts";
import type { Plan } from "../../../plan/plan.ts";
import type { AgentReport } from "../../../protocol/v1/agent-report.ts";
import type { Breach, Checker } from "../checker.ts";

export class StoredFirst implements Checker<AgentReport> {
  /** For each link end, the most it has stored as paid; anew after each release, which clears the counters. */
  private readonly paidUnits: number[][];

  constructor(
    private readonly plan: Plan,
    private readonly breach: Breach,
  ) {
    this.paidUnits = Array.from(plan.gains, () => []);
  }

  onRecord(index: number, record: Bytes): void {
    const fields = unpack(record);
    const { firstEnd, neighbor } = this.plan.graph;
    const count = firstEnd[index + 1] - firstEnd[index];
    const terms = fields.slice(RECORD_LINKS + 2 * count + 2 + this.plan.costCells);
    for (let place = 0, end = firstEnd[index]; place < count; place++, end++) {
      const releases = timesGone(terms, index) + timesGone(terms, neighbor[end]);
      this.paidUnits[end][releases] = Math.max(
        this.paidUnits[end][releases] ?? 0,
        fields[RECORD_LINKS + 2 * place],
      );
    }
  }

  onReport({ index, links, terms }: AgentReport): void {
    const { graph, scenario } = this.plan;
    for (let place = 0, end = graph.firstEnd[index]; place < links.length; place++, end++) {
      const giver = graph.neighbor[end];
      const releases = timesGone(terms, index) + timesGone(terms, giver);
      if (links[place].creditedUnits > (this.paidUnits[graph.opposite[end]][releases] ?? 0)) {
        this.breach(
          `${scenario.agents[index].id} has credited more than ${scenario.agents[giver].id} has stored as paid.`,
        );
      }
    }
  }
}
