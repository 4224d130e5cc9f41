/**
 * No link end may credit more than the other has paid. A taker's report often arrives before its giver's, so a credit
 * that is ahead is only a claim, until the giver confirms it or a report that must be later still does not.
 */
import type { LedgerPlan } from "../../plan/ledger-plan.ts";
import type { AgentReport } from "../../protocol/agent-report.ts";
import { endToward } from "../../protocol/fleet-facts.ts";
import type { OpenClaim } from "./auditor.ts";
import { Doubt } from "./doubt.ts";

interface Claim extends OpenClaim {
  takerLife: number;
  generation: number;
  creditedParts: number;
  doubt: Doubt;
}

export class Claims {
  /** The oldest open claim of each link end. */
  readonly open = new Map<number, Claim>();

  constructor(
    private readonly plan: LedgerPlan,
    private readonly lateMs: number,
  ) {}

  /** `giverSpoke` says that the giver's report has just come from the board itself. Returns a breach, if any. */
  compare(taker: AgentReport, giver: AgentReport, atMs: number, giverSpoke: boolean): string | undefined {
    const { plan } = this;
    const key = taker.index * plan.agents.length + giver.index;
    const [near, far] = [endToward(plan, taker, giver.index), endToward(plan, giver, taker.index)];
    // A release or a lap gives a link new counters, in a higher generation. A board without a record uses no credit.
    const isAhead = (parts: number): boolean =>
      taker.recorded && (near.generation - far.generation || parts - far.paidParts) > 0;
    const claim = this.open.get(key);
    // A credit that was not yet stored is rightly forgotten in a power cut.
    const stands =
      claim?.takerLife === taker.life &&
      claim.generation === near.generation &&
      claim.creditedParts <= near.creditedParts &&
      isAhead(claim.creditedParts);
    if (!stands) {
      if (!isAhead(near.creditedParts)) this.open.delete(key);
      else {
        this.open.set(key, {
          taker: taker.index,
          giver: giver.index,
          sinceMs: atMs,
          takerLife: taker.life,
          generation: near.generation,
          creditedParts: near.creditedParts,
          doubt: new Doubt(atMs, this.lateMs),
        });
      }
      return undefined;
    }
    const isAlike =
      near.known && far.known && near.session === far.session && near.generation === far.generation;
    if (!(giverSpoke && giver.recorded && isAlike && claim.doubt.isProvenBy(atMs))) return undefined;
    const [to, from] = [taker, giver].map((report) => plan.agents[report.index].id);
    return (
      `link ${to}–${from}: ${to} has credited ${claim.creditedParts} parts, but a later report shows that ${from} ` +
      `has paid only ${far.paidParts}. The whole fleet has ${plan.wholeParts}.`
    );
  }
}
