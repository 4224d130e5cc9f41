/** A version 1 fleet, as its own parts see it. */
import type { AgentReport } from "../../../protocol/v1/agent-report.ts";
import type { nextStep } from "../../../protocol/v1/next-step.ts";
import type { PlannedFleet } from "../fleet.ts";
import type { AgentCode, AgentProgram } from "./firmware.ts";

/** The code that each board runs, and the operator's. */
export interface Software {
  agentOf(index: number): AgentCode;
  nextStep: typeof nextStep;
}

export type FleetState = PlannedFleet<AgentProgram, AgentReport> & { software: Software };
