/** Finds resource that nobody uses though a device could. */
import { largest, sum } from "../../plan/numerics/aggregates.ts";
import type { Plan } from "../../plan/plan.ts";
import { DEFAULT_TOLERANCE } from "../../plan/tuning/accuracy.ts";
import { toAmount } from "../../scenario/amounts.ts";
import type { Ending } from "../ending.ts";
import { type Device, devicesAt, isOff } from "./devices.ts";

const REMEDIES = {
  1: 'Version 1 rounds each share down, and version 2 hands the rest on: see "sumkeep upgrade".',
  2: "Gradient rounds round each share down: see the warning.",
};

interface Idle {
  /** How much the devices could take, each in its turn, with nobody giving anything up. */
  units: number;
  firstId: string;
}

/** What a device that is off must leave for one that rests. */
export function keptUnits(devices: Device[]): number {
  return largest(devices.map(({ restingUnits }) => restingUnits));
}

export function idleOf(devices: Device[], room: number): Idle | undefined {
  const kept = keptUnits(devices);
  const unused = room - sum(devices.map(({ setpoint }) => setpoint));
  let left = unused;
  let firstId: string | undefined;
  for (const device of devices) {
    const { setpoint, on, max, step } = device;
    const most = Math.min(max, Math.floor((setpoint + left - (isOff(device) ? kept : 0)) / step) * step);
    if (most < on || most <= setpoint) continue;
    left -= most - setpoint;
    firstId ??= device.id;
  }
  return firstId === undefined ? undefined : { units: unused - left, firstId };
}

export function amountText({ scale, scenario }: Plan, units: number): string {
  return toAmount(units, scale.decimals) + (scenario.unit ? ` ${scenario.unit}` : "");
}

export function idleText(plan: Plan, { units, firstId }: Idle): string {
  return `The fleet leaves ${amountText(plan, units)} idle that its devices could take; "${firstId}" could take more.`;
}

/** For gradient rounds, after which each device rounds its share down. As sentences. */
export function roundingFailures(plan: Plan, ending: Ending): string[] {
  const { agents, version } = plan.scenario;
  const isRounded = agents.some(({ step, minOn }) => step !== undefined || minOn !== undefined);
  if (!isRounded || ending.status !== "settled") return [];
  const devices = devicesAt(plan, ending);
  const idle = idleOf(devices, ending.totalUnits);
  if (!idle || idle.units <= DEFAULT_TOLERANCE * Math.abs(ending.totalUnits)) return [];
  // Shares rest a little past their limits. A device with no step could take that, but it is no loss to rounding.
  const stepped = devices.map((device) =>
    agents[device.index].step === undefined && !isOff(device) ? { ...device, max: device.setpoint } : device,
  );
  const pastUnits = sum(devices.map(({ index, max }) => Math.max(0, ending.shareUnits[index] - max)));
  if (!idleOf(stepped, ending.totalUnits) && idle.units <= pastUnits + plan.fleet.pullUnits) return [];
  return [`${idleText(plan, idle)} ${REMEDIES[version ?? 1]}`];
}

/** Such a failure breaks no promise. */
export function isLossToRounding(failure: string): boolean {
  return Object.values(REMEDIES).some((remedy) => failure.endsWith(remedy));
}
