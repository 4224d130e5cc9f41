/**
 * No link end may credit more than the other has paid. A taker's report often arrives before its giver's, so
 * a credit that is ahead is only a claim: it is confirmed when the giver reports that much, and is a breach
 * when a report that must be later still does not.
 */
import { entryOf, TURN } from "../../../firmware/v1/ledger/fleet-config.ts";
import type { AgentReport } from "../../../protocol/v1/agent-report.ts";
import { endsOf } from "../../../protocol/v1/audit.ts";
import type { AuditPlan } from "../../../protocol/v1/audit-plan.ts";
import { toAmount } from "../../../scenario/amounts.ts";

export interface Claim {
  taker: number;
  giver: number;
  takerLife: number;
  creditedUnits: number;
  sinceMs: number;
  /** The giver's reports since. */
  answers: number;
}

/** A release zeroes a link's counters, so they compare only while both ends agree on who came and went. */
function sameTurns(taker: AgentReport, giver: AgentReport): boolean {
  return [taker.index, giver.index].every(
    (index) => entryOf(taker.terms, index, TURN) === entryOf(giver.terms, index, TURN),
  );
}

export class Payments {
  /** The oldest open claim of each link end. */
  readonly claims = new Map<number, Claim>();

  constructor(
    private readonly plan: AuditPlan,
    private readonly lateMs: number,
  ) {}

  /**
   * Compares what `taker` has credited on its link at `place` with what `giver` has paid. `giverSpoke` says
   * that the giver's report has just come from the board itself. Returns a breach, if this shows one.
   */
  compare(
    taker: AgentReport,
    place: number,
    giver: AgentReport,
    atMs: number,
    giverSpoke: boolean,
  ): string | undefined {
    const end = this.plan.graph.firstEnd[taker.index] + place;
    const [near, far] = endsOf(this.plan, taker, place, giver);
    const claim = this.claims.get(end);
    // A credit that was not yet stored is rightly forgotten in a power cut.
    const stands =
      claim?.takerLife === taker.life &&
      claim.creditedUnits > far.paidUnits &&
      claim.creditedUnits <= near.creditedUnits;
    if (!stands) {
      if (near.creditedUnits <= far.paidUnits) this.claims.delete(end);
      else {
        this.claims.set(end, {
          taker: taker.index,
          giver: giver.index,
          takerLife: taker.life,
          creditedUnits: near.creditedUnits,
          sinceMs: atMs,
          answers: 0,
        });
      }
      return undefined;
    }
    // A giver without a record is still learning its counters, and one bound to another life speaks of that.
    if (!giverSpoke || !giver.serial || far.peerLife !== taker.life || !sameTurns(taker, giver))
      return undefined;
    // The first answer may have been held up on the way, however late it comes.
    if (++claim.answers < 2 || atMs < claim.sinceMs + this.lateMs) return undefined;
    const [to, from] = [taker, giver].map((report) => this.plan.scenario.agents[report.index].id);
    const [got, gave] = [claim.creditedUnits, far.paidUnits].map((units) =>
      toAmount(units, this.plan.scale.decimals),
    );
    return `link ${to}–${from}: ${to} has credited ${got}, but a later report shows that ${from} has paid only ${gave}.`;
  }
}
