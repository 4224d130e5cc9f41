/** The agent in a Node process: the firmware's own source, with files for flash. */
import type { Plan } from "../../plan/plan.ts";
import { type AgentOptions, host, type NodeAgent } from "./host.ts";
import { machineOf } from "./machine.ts";
import { machineOf as version1MachineOf } from "./v1/machine.ts";

export function startNodeAgent(plan: Plan, index: number, options: AgentOptions): Promise<NodeAgent> {
  return host(options, (plan.scenario.version === 2 ? machineOf : version1MachineOf)(plan, index, options));
}
