/** The rules that a site at rest keeps, and a sentence for each that it breaks. */
import { shapeOf } from "../../plan/costs/table.ts";
import { largest, sum } from "../../plan/numerics/aggregates.ts";
import type { Plan } from "../../plan/plan.ts";
import { type Device, isOff, type Level, levelsOf } from "./devices.ts";
import { amountText, idleOf, idleText, keptUnits } from "./idle.ts";

/** An offer's prices are rounded, and each of its knots may be raised by 1. */
const PRICE_SLACK = 64;
/** An offer's straight lines may misplace a share on a curved gradient by this part of its range. */
const CURVED_SLACK = 1 / 8;

function limitFailures(plan: Plan, devices: Device[], totalUnits: number): string[] {
  const failures = devices
    .filter(
      ({ setpoint: at, min, on, max, step }) => at !== min && !(at >= on && at <= max && at % step === 0),
    )
    .map(({ id, setpoint }) => `"${id}" cannot take its setpoint of ${amountText(plan, setpoint)}.`);
  const overUnits = sum(devices.map(({ setpoint }) => setpoint)) - totalUnits;
  if (overUnits > 0) failures.push(`The setpoints are ${amountText(plan, overUnits)} over the total.`);
  return failures;
}

/** Those that are off, though they would fit if all that are on took their least. They may sit out a rest. */
export function leftOff({ devices, room }: Level): Device[] {
  if (keptUnits(devices) > 0) return [];
  let spare = room - sum(devices.map((device) => (isOff(device) ? 0 : device.on)));
  return devices.filter((device) => {
    if (!isOff(device) || device.on > spare) return false;
    spare -= device.on;
    return true;
  });
}

/** Two that are on, of which one gains more from a step than the other loses. */
function unevenPair(plan: Plan, { devices }: Level): [short: Device, ample: Device] | undefined {
  const on = devices.filter((device) => !isOff(device) && device.max > device.on);
  const stepUnits = largest(on.map(({ step }) => step));
  function gradientBeside({ cost, setpoint, on, max, index }: Device, side: number): number {
    const { lower, upper } = plan.ranges.working;
    const slack = shapeOf(cost).curved ? (CURVED_SLACK * (upper[index] - lower[index])) / plan.scale.unit : 0;
    const units = setpoint + side * (stepUnits + slack);
    return units < on || units > max
      ? side * Infinity
      : shapeOf(cost).gradient(cost, units * plan.scale.unit);
  }
  const [above, below] = [1, -1].map((side) => on.map((device) => gradientBeside(device, side)));
  const dearest = largest(below);
  const slack = plan.scenario.withoutCosts ? 1e-6 * dearest : PRICE_SLACK * (plan.site?.priceUnit ?? 0);
  const short = above.findIndex((gradient) => gradient < dearest - slack);
  return short < 0 ? undefined : [on[short], on[below.indexOf(dearest)]];
}

function levelFailure(plan: Plan, level: Level): string | undefined {
  const { withoutCosts } = plan.scenario;
  const passedOver = idleOf(level.devices, level.room);
  if (passedOver) return `"${passedOver.firstId}" could take more, yet a lower priority is above its min.`;
  const [off] = withoutCosts ? leftOff(level) : [];
  if (off) return `"${off.id}" is off, though it would fit.`;
  const pair = unevenPair(plan, level);
  const by = withoutCosts ? "weights" : "costs";
  return pair && `By their ${by}, "${pair[0].id}" gets too little and "${pair[1].id}" too much.`;
}

export function brokenRules(plan: Plan, devices: Device[], totalUnits: number): string[] {
  const failures = limitFailures(plan, devices, totalUnits);
  if (failures.length > 0) return failures;
  const idle = idleOf(devices, totalUnits);
  if (idle) return [idleText(plan, idle)];
  return levelsOf(devices, totalUnits).flatMap((level) => levelFailure(plan, level) ?? []);
}
