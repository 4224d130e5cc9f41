/** All that the search knows of a version. */
import { receiveCommand } from "../../firmware/receive.ts";
import type { Bytes } from "../../firmware/wire/packing.ts";
import type { Plan } from "../../plan/plan.ts";
import type { AgentReport } from "../../protocol/agent-report.ts";
import { nextStep } from "../../protocol/changes/next-step.ts";
import type { Step } from "../../protocol/changes/step.ts";
import type { AgentReport as ReportV1 } from "../../protocol/v1/agent-report.ts";
import type { Change } from "../../scenario/scenario.ts";
import type { Firmware, Program } from "../clocked/firmware.ts";
import { firmwareOf as firmwareOfV1, type AgentProgram as ProgramV1 } from "../clocked/v1/firmware.ts";
import { TODAY } from "../clocked/v1/fleet.ts";
import { type AgentProgram, firmwareOf } from "../clocked/v2/firmware.ts";

export interface Version<Running extends Program = Program, Report = unknown> {
  firmware: Firmware<Running, Report>;
  command(program: Running, bytes: Bytes, nowMs: number): void;
  /** What `sumkeep set` would do next for the change with this number. */
  nextStep(reports: (Report | undefined)[], change: Change, number: number): Step;
  /** With no more lost records than this, the fleet keeps a total that was in force, and recovers by itself. */
  bearableLosses: number;
  /** Whether the fleet can release a dead board as it stands. */
  canRelease(reports: (Report | undefined)[]): boolean;
}

export function version1(plan: Plan, software = TODAY): Version<ProgramV1, ReportV1> {
  return {
    firmware: firmwareOfV1(plan, software.agentOf),
    command: ({ code, agent }, bytes, nowMs) => code.receiveCommand(agent, bytes, nowMs),
    nextStep: (reports, change) => software.nextStep(plan, reports, change),
    bearableLosses: 1,
    canRelease: (reports) => reports[plan.fleet.keeper]?.serial !== 0,
  };
}

export function version2(plan: Plan): Version<AgentProgram, AgentReport> {
  return {
    firmware: firmwareOf(plan, { reportMs: 0 }),
    command: ({ agent }, bytes, nowMs) => receiveCommand(agent, bytes, nowMs),
    nextStep: (reports, change, number) => nextStep(plan, reports, change, 1000 * number),
    bearableLosses: plan.scenario.events?.length ? plan.scenario.agents.length - 1 : Infinity,
    canRelease: () => true,
  };
}

export function versionOf(plan: Plan): Version {
  return plan.scenario.version === 2 ? version2(plan) : version1(plan);
}
