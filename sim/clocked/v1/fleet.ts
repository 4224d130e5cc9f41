/** A version 1 fleet in the simulated world. */
import { JOINING, LEAVING, standingOf, VERSION } from "../../../firmware/v1/ledger/fleet-config.ts";
import { WRITES_AHEAD } from "../../../firmware/v1/ledger/ledger.ts";
import type { Bytes } from "../../../firmware/wire/packing.ts";
import type { Plan } from "../../../plan/plan.ts";
import type { AgentReport } from "../../../protocol/v1/agent-report.ts";
import { isSettled } from "../../../protocol/v1/audit.ts";
import { termsOf } from "../../../protocol/v1/current-problem.ts";
import { nextStep } from "../../../protocol/v1/next-step.ts";
import { TrafficCount } from "../../../protocol/v1/traffic.ts";
import { ExactSum } from "../../checkers/v1/exact-sum.ts";
import { restsAroundFaults } from "../../checkers/v1/rest-around-faults.ts";
import { StoredFirst } from "../../checkers/v1/stored-first.ts";
import { type Site, World } from "../world.ts";
import { AGENT, type AgentCode, type AgentProgram, firmwareOf } from "./firmware.ts";

/** The code that each board runs, and the operator's. */
export interface Software {
  agentOf(index: number): AgentCode;
  nextStep: typeof nextStep;
}

export const TODAY: Software = { agentOf: () => AGENT, nextStep };

/** A debt that has lasted this many timeouts is not one that late terms will clear. */
const STRANDED_TIMEOUTS = 10;

function siteOf(plan: Plan): Site {
  const { scenario, fleet, totalUnits, lowestUnits, maxUnits, stepUnits, onUnits } = plan;
  const { storeMs, quietMs, heartbeatMs } = fleet;
  return {
    ids: scenario.agents.map((agent) => agent.id),
    seed: scenario.seed ?? 1,
    channel: scenario.channel ?? {},
    decimals: plan.scale.decimals,
    ...{ totalUnits, lowestUnits, maxUnits, stepUnits, onUnits, storeMs, quietMs, heartbeatMs },
    // One write, the second copy of a board's first record, and those that changes may advance.
    burstWrites: 2 + WRITES_AHEAD,
  };
}

export class Fleet extends World<AgentProgram, AgentReport> {
  readonly traffic: TrafficCount;
  readonly exactSum: ExactSum;
  usualFrames = 0;
  private strandedSinceMs = Infinity;

  constructor(
    readonly plan: Plan,
    readonly software = TODAY,
  ) {
    super(siteOf(plan), firmwareOf(plan, software.agentOf));
    const breach = (sentence: string): void => this.breach(sentence);
    const { firstEnd, neighbor } = plan.graph;
    this.traffic = new TrafficCount(plan);
    this.exactSum = new ExactSum(plan, this.latest, breach);
    this.watchers.push(this.exactSum, new StoredFirst(plan, breach), {
      onFrame: (index, [to], frame) => {
        if (frame.length === plan.fleet.frameBytes) this.usualFrames++;
        this.traffic.addFrame(neighbor.indexOf(to, firstEnd[index]), frame);
      },
    });
  }

  /** An operator's packed command reaches a board. */
  command(index: number, bytes: Bytes): void {
    this.boards[index].call(({ code, agent }, nowMs) => code.receiveCommand(agent, bytes, nowMs));
  }

  isSettled(): boolean {
    return this.disturbances === 0 && isSettled(this.plan, this.liveReports());
  }

  /** Whether the faults are over, and a member has long said that it needs an operator. */
  isStranded(): boolean {
    const inDebt = this.faultsLeft === 0 && this.latest.some((report) => report && report.depth < 0);
    this.strandedSinceMs = inDebt ? Math.min(this.strandedSinceMs, this.clock.nowMs) : Infinity;
    return this.clock.nowMs - this.strandedSinceMs > STRANDED_TIMEOUTS * this.plan.fleet.timeoutMs;
  }

  hasSettledAroundFaults(): boolean {
    return restsAroundFaults(this.plan, this.latest, (one, other) => this.canTalk(one, other));
  }

  /** Not while another board has no record, or a change is still spreading. */
  canRebuild(index: number): boolean {
    const reports = this.liveReports();
    const terms = termsOf(this.plan, reports);
    const isWhole = (report: AgentReport | undefined, i: number): boolean => {
      const standing = standingOf(terms, i);
      if (standing === LEAVING || standing === JOINING) return false;
      return report?.terms[VERSION] === terms[VERSION] && (standing > 0 || report.serial > 0);
    };
    const hasWitness = standingOf(terms, index) > 0 || reports[index]?.links.some((link) => link.joined);
    return reports.every(isWhole) && Boolean(hasWitness);
  }
}
