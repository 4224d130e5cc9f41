/** Gathers reports of the same epoch, round and terms, whose shares must add up to the total exactly. */
import { FLEET_TOTAL, shiftOf, standingOf, VERSION } from "../firmware/terms.ts";
import type { AgentReport } from "../plan/agent-report.ts";
import { endsOf, inSameEpoch } from "../plan/audit.ts";
import type { AuditPlan } from "../plan/audit-plan.ts";
import { neighborsOf } from "../plan/graph.ts";
import type { Reports } from "../plan/standing.ts";

/** Rounds that are kept while they wait for the rest of the fleet. */
const OPEN_ROUNDS = 8;

export interface RoundSum {
  epoch: number;
  round: number;
  totalUnits: number;
  shareUnits: number;
  /** Booked at one end of a link only. */
  transitUnits: number;
}

/** Whether this is one of the rounds at which every agent reports; see firmware/rounds.ts. */
export function isCheckpoint(report: AgentReport): boolean {
  return report.round > 0 && report.round % 32 === 0;
}

function roundKey(report: AgentReport): string {
  return `${report.epoch}/${report.round}/${report.terms[VERSION]}`;
}

/** The sum for the round of `sample`, or undefined unless every member's report is of that round. */
export function sumRound(plan: AuditPlan, reports: Reports, sample: AgentReport): RoundSum | undefined {
  const { epoch, round, terms } = sample;
  const sum = { epoch, round, totalUnits: terms[FLEET_TOTAL], shareUnits: 0, transitUnits: 0 };
  for (let i = 0; i < plan.startUnits.length; i++) {
    const here = reports[i];
    if (standingOf(terms, i)) {
      // It runs no rounds. What its frozen links hold is counted at the members' ends.
      sum.shareUnits += plan.startUnits[i] + shiftOf(terms, plan.fleet.terms, i, plan.fleet.keeper);
      continue;
    }
    if (here?.round !== round || here.epoch !== epoch || here.terms[VERSION] !== terms[VERSION])
      return undefined;
    sum.shareUnits += here.shareUnits;
    for (const [place, j] of neighborsOf(plan.graph, i).entries()) {
      const there = standingOf(terms, j) ? undefined : reports[j];
      const alike =
        there !== undefined &&
        inSameEpoch(plan, here, place, there) &&
        here.links[place].sequence === endsOf(plan, here, place, there)[1].sequence;
      if (!alike) sum.transitUnits -= here.links[place].totalUnits;
    }
  }
  return sum;
}

/** The reports of the rounds at which every agent reports. Its size is bounded. */
export class Checkpoints {
  private readonly open = new Map<string, Reports>();

  /** Files a report, and returns all that have come for its round. */
  add(report: AgentReport): Reports {
    const key = roundKey(report);
    const reports = this.open.get(key) ?? [];
    reports[report.index] = report;
    this.open.set(key, reports);
    if (this.open.size > OPEN_ROUNDS) this.open.delete(this.open.keys().next().value as string);
    return reports;
  }

  /** Lets go of a report's round, once that has been added up, and of all before it: every board is past them. */
  close(report: AgentReport): void {
    for (const key of this.open.keys()) {
      this.open.delete(key);
      if (key === roundKey(report)) return;
    }
  }
}
