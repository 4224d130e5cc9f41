/** The agent in a Node process: the firmware's own source, with files for flash. */
import type { Plan } from "../../plan/plan.ts";
import { type HostOptions, host, type NodeAgent } from "./host.ts";
import { machineOf } from "./machine.ts";
import { machineOf as version1MachineOf } from "./v1/machine.ts";

export interface NodeAgentOptions extends HostOptions {
  /** In share units; plan/problem/coefficients.ts says what the device is told. */
  onSetpoint?: (units: number) => void;
}

export function startNodeAgent(plan: Plan, index: number, options: NodeAgentOptions): Promise<NodeAgent> {
  const make = plan.scenario.version === 2 ? machineOf : version1MachineOf;
  return host(
    options,
    make(plan, index, options.folder, (units) => options.onSetpoint?.(units)),
  );
}
