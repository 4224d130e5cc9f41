/** Why a running member's setpoint is what it is, in the words of the page. */
import { deviceSetpoint } from "../firmware/ledger/device-steps.ts";
import { DEAD_BAND } from "../firmware/optimizer/v1/hard-limit.ts";
import type { Plan } from "../plan/plan.ts";
import type { BoardFigures } from "./view.ts";

export const WAITING = "waiting for its neighbors";
export const UNCONFIRMED = "waiting to hear that it is still a member";
export const CUT_OFF = "cut off: using what it holds";

export function isIdle(plan: Plan, index: number, { minUnits, maxUnits }: BoardFigures): boolean {
  return maxUnits <= minUnits && maxUnits < plan.maxUnits[index];
}

export function limitReason(
  plan: Plan,
  index: number,
  figures: BoardFigures,
  setpointUnits: number,
): string | undefined {
  if (setpointUnits === 0 && plan.onUnits[index] > 0) return "off: share too small";
  if (setpointUnits >= deviceSetpoint(figures.maxUnits, plan.stepUnits[index], plan.onUnits[index]))
    return "at its max";
  return setpointUnits <= figures.minUnits ? "at its min" : undefined;
}

export function priceReason(
  plan: Plan,
  index: number,
  { multiplier }: BoardFigures,
  isMoving: boolean,
): string {
  if (isMoving) return "moving toward the price";
  if (Math.abs(multiplier) > (plan.fleet.deadBand ?? DEAD_BAND))
    return multiplier > 0 ? "at its max" : "at its min";
  return plan.stepUnits[index] > 1 ? "at the price, rounded down" : "at the price";
}
