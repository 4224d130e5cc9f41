/** Gathers reports of the same epoch, round and terms, whose shares must add up to the total exactly. */
import { FLEET_TOTAL, shiftOf, standingOf, VERSION } from "../../../firmware/v1/ledger/fleet-config.ts";
import { neighborsOf } from "../../../plan/graph/graph.ts";
import { type AgentReport, readReport } from "../../../protocol/v1/agent-report.ts";
import { endsOf, inSameEpoch } from "../../../protocol/v1/audit.ts";
import type { AuditPlan } from "../../../protocol/v1/audit-plan.ts";
import type { Reports } from "../../../protocol/v1/current-problem.ts";
import type { RoundSum } from "../auditor.ts";

/** Rounds that are kept while they wait for the rest of the fleet. */
const OPEN_ROUNDS = 8;

/** Whether this is one of the rounds at which every agent reports; see firmware/v1/rounds/rounds.ts. */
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

/** The reports of the rounds at which every agent reports. They wait as text, at a fraction of their size as objects. */
export class Checkpoints {
  private readonly open = new Map<string, string[]>();

  constructor(private readonly plan: AuditPlan) {}

  /** Files a report with its fields. Returns its round's reports: all once it is whole, and else its neighbors'. */
  add(report: AgentReport, fields: number[]): Reports {
    const { plan } = this;
    const key = roundKey(report);
    const texts = this.open.get(key) ?? Array(plan.startUnits.length).fill("");
    texts[report.index] = JSON.stringify(fields);
    this.open.set(key, texts);
    if (this.open.size > OPEN_ROUNDS) this.open.delete(this.open.keys().next().value as string);
    const whole = texts.every((text, i) => text || standingOf(report.terms, i));
    const reports: Reports = [];
    for (const i of whole ? texts.keys() : neighborsOf(plan.graph, report.index))
      if (texts[i]) reports[i] = readReport(plan, i, JSON.parse(texts[i]));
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
