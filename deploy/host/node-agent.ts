/** The agent in a Node process: the firmware's own source, with files for flash. */
import type { Plan } from "../../plan/plan.ts";
import { deviceAmount } from "../../plan/problem/coefficients.ts";
import { type AnyPlan, hasResources } from "../../plan/resources/any-plan.ts";
import { toAmount } from "../../scenario/amounts.ts";
import type { Amount } from "../../scenario/scenario.ts";
import { type AgentOptions, type HostOptions, host, type NodeAgent } from "./host.ts";
import { machineOf } from "./machine.ts";
import { machineOf as version1MachineOf } from "./v1/machine.ts";
import { startNodeResources } from "./v1/node-resources.ts";

export function startNodeAgent(plan: Plan, index: number, options: AgentOptions): Promise<NodeAgent> {
  return host(options, (plan.scenario.version === 2 ? machineOf : version1MachineOf)(plan, index, options));
}

/** For a plan of either kind. `onAmounts` gets what the device is told: one setpoint, or with several resources all. */
export function startAnyAgent(
  plan: AnyPlan,
  index: number,
  options: HostOptions,
  onAmounts: (amounts: Amount[]) => void,
): Promise<NodeAgent> {
  if (!hasResources(plan)) {
    return startNodeAgent(plan, index, {
      ...options,
      onSetpoint: (units) => onAmounts([deviceAmount(plan, index, units)]),
    });
  }
  const { decimals } = plan.boards[index];
  const onSetpoints = (all: number[]): void => onAmounts(all.map((units, k) => toAmount(units, decimals[k])));
  return startNodeResources(plan, index, { ...options, onSetpoints });
}
