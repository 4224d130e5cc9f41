/** Where a result falls short of the accuracy that was asked for, or of the default. */

import { chatters } from "../plan/compatibility.ts";
import type { Plan } from "../plan/plan.ts";
import { DEFAULT_TOLERANCE } from "../plan/tuning/accuracy.ts";
import type { Result } from "./result.ts";

const short = (value: number): number => Number(value.toPrecision(4));

/** As sentences. A penalty or a barrier was the user's choice, so only an ε that was asked for counts its shift. */
export function missesOf(plan: Plan, result: Result): string[] {
  const { epsilon: wanted, protocol, channel, resolution } = plan.scenario;
  const { status, error, soft } = result;
  if (status === "diverged")
    return ["The run diverged: the step is too large for this graph. Lower it, or leave it out."];
  if (status === "round-limit" && !chatters(plan.scenario, plan.curve))
    return [`The fleet had not settled after ${result.rounds} rounds.`];
  const remedy = result.clipped ? " Gradients were clipped: give more bits, or a larger q." : "";
  const aimed = soft ?? result;
  if (aimed.epsilon !== null && aimed.error > aimed.epsilon) {
    return [`The error (${short(aimed.error)}) is above its bound ε (${short(aimed.epsilon)}).${remedy}`];
  }
  if (wanted !== undefined) {
    const shifted =
      soft && soft.shift > wanted / 2 ? ` The ${soft.type} shifts the optimum by ${short(soft.shift)}.` : "";
    return error > wanted
      ? [`The error (${short(error)}) is above the ε asked for (${wanted}).${shifted}${remedy}`]
      : [];
  }
  if (protocol?.map?.q !== undefined || channel?.bits !== undefined || resolution !== undefined) {
    return plan.epsilon !== null && result.clipped && aimed.error > plan.epsilon && !plan.scenario.events
      ? [`The error (${short(aimed.error)}) is above the planned ε (${short(plan.epsilon)}).${remedy}`]
      : [];
  }
  // Chatter, rounding down to a device's steps, and a changed problem lie outside what the default was planned for.
  if (status === "round-limit" || plan.marginUnits > 0 || plan.scenario.events) return [];
  const gap =
    Math.abs(aimed.cost - aimed.optimalCost) / Math.max(Math.abs(aimed.optimalCost), plan.costScale);
  return gap <= DEFAULT_TOLERANCE
    ? []
    : [`The cost is ${short(100 * gap)}% from the optimum; the aim is 0.01%.${remedy}`];
}
