/**
 * Counts a clocked fleet's rounds, and gathers the shares after each. Agents reach a round at different
 * times. Where a fault keeps some from reaching it together, each link counts as its leading end has booked
 * it, so that nothing is in transit and the row still adds up.
 */
import { GONE, shiftOf, standingOf, VERSION } from "../../../firmware/v1/ledger/fleet-config.ts";
import type { AgentReport } from "../../../protocol/v1/agent-report.ts";
import { termsOf } from "../../../protocol/v1/current-problem.ts";
import type { Checker } from "../../checkers/checker.ts";
import type { Fleet } from "../v1/fleet.ts";

interface Row {
  shareUnits: Float64Array;
  /** How many agents reached the round with all their links live, at the same moment as the first. */
  inStep: number;
  /** The epoch, the round within it, and the terms' version. */
  moment: string;
}

export class RoundLog implements Checker<AgentReport> {
  rounds = 0;
  private readonly reached: Float64Array;
  private readonly rows = new Map<number, Row>();
  private written = 0;

  constructor(
    private readonly world: Fleet,
    private readonly onRound?: (round: number, shareUnits: Float64Array) => void,
  ) {
    this.reached = new Float64Array(world.boards.length);
    onRound?.(0, world.plan.startUnits);
  }

  onReport(report: AgentReport): void {
    const { index, epoch, round } = report;
    const before = this.world.latest[index];
    if (before?.life !== report.life || before.epoch !== epoch) {
      // The first epoch of a fleet's first boot starts at 0 for all, however late each enters it.
      this.reached[index] = epoch > 1 || report.serial > 1 ? this.rounds : 0;
      return;
    }
    if (round === before.round) return;
    this.rounds = Math.max(this.rounds, ++this.reached[index]);
    if (this.onRound) this.fill(report, this.reached[index]);
  }

  /** Writes the rows that are left. */
  end(): void {
    while (this.onRound && this.written < this.rounds) this.write();
  }

  private fill({ index, epoch, round, terms, links, shareUnits }: AgentReport, place: number): void {
    if (place <= this.written) return;
    const count = this.reached.length;
    const moment = [epoch, round, terms[VERSION]].join();
    const row = this.rows.get(place) ?? { shareUnits: new Float64Array(count), inStep: 0, moment };
    this.rows.set(place, row);
    row.shareUnits[index] = shareUnits;
    if (row.moment === moment && links.every((link) => !link.dropped)) row.inStep++;
    // In lockstep no agent is further behind than it is links away.
    while (this.rows.get(this.written + 1)?.inStep === count || this.rounds - this.written > count + 1)
      this.write();
  }

  private write(): void {
    const row = this.rows.get(++this.written);
    this.rows.delete(this.written);
    this.onRound?.(
      this.written,
      row?.inStep === this.reached.length ? row.shareUnits : bookedShares(this.world),
    );
  }
}

export function bookedShares({ plan, latest }: Fleet): Float64Array {
  const { firstEnd, neighbor } = plan.graph;
  const terms = termsOf(plan, latest);
  const shares = plan.startUnits.map(
    (units, i) => units + shiftOf(terms, plan.fleet.terms, i, plan.fleet.keeper),
  );
  for (let i = 0; i < shares.length; i++) {
    for (const [place, link] of (latest[i]?.links ?? []).entries()) {
      const j = neighbor[firstEnd[i] + place];
      if (j < i || Math.max(standingOf(terms, i), standingOf(terms, j)) >= GONE) continue;
      shares[i] += link.totalUnits;
      shares[j] -= link.totalUnits;
    }
  }
  return shares;
}
