/** Each share is its start plus its link totals, and a link's ends agree at every sequence number. */

import type { Plan } from "../../../plan/plan.ts";
import type { AgentReport } from "../../../protocol/v1/agent-report.ts";
import { auditAgent, auditLink, baseOf, endsOf } from "../../../protocol/v1/audit.ts";
import type { Reports } from "../../../protocol/v1/current-problem.ts";
import type { Breach, Checker } from "../checker.ts";

export class ExactSum implements Checker<AgentReport> {
  /** The most by which the shares and what is in transit have missed the total. */
  worstUnits = 0;

  constructor(
    private readonly plan: Plan,
    private readonly latest: Reports,
    private readonly breach: Breach,
  ) {}

  onReport(report: AgentReport): void {
    const { plan } = this;
    const own = auditAgent(plan, report);
    if (own) {
      const bookedUnits = report.links.reduce((sum, link) => sum + link.totalUnits, baseOf(plan, report));
      this.fail(own, report.shareUnits - bookedUnits);
    }
    for (let place = 0; place < report.links.length; place++) {
      const there = this.latest[plan.graph.neighbor[plan.graph.firstEnd[report.index] + place]];
      const disagreement = there && auditLink(plan, report, place, there);
      if (!disagreement) continue;
      const [near, far] = endsOf(plan, report, place, there);
      this.fail(disagreement, near.totalUnits + far.totalUnits);
    }
  }

  private fail(sentence: string, errorUnits: number): void {
    this.worstUnits = Math.max(this.worstUnits, Math.abs(errorUnits));
    this.breach(sentence);
  }
}
