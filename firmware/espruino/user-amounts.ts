/** Between the user's numbers and the agent's integers. A program holds only what it needs of this. */

import { LEVEL } from "../optimizer/layout.ts";
import type { Settings } from "../settings.ts";
import { amountOf, divideDown } from "./amounts.ts";
import type { StraightCost } from "./device.ts";
import { WITH_COEFFICIENT } from "./features.ts";
import type { DeviceWiring } from "./wiring.ts";

declare const settings: Pick<Settings, "top" | "lowestUnits" | "maxUnits">;
declare const wiring: DeviceWiring;

/** Rounds down, but not where a float falls just short: 0.29 is 28.999… hundredths. */
export function toUnits(amount: number): number {
  return Math.floor((amount * wiring.unitsPer) / wiring.perAmount + 1 / 1024);
}

function toAmount(units: number): number {
  return (units * wiring.perAmount) / wiring.unitsPer;
}

/** What the device is told, in units of 10^−toldDecimals. Under a coefficient that is y, rounded down. */
export function toldUnits(units: number): number {
  return WITH_COEFFICIENT ? divideDown(units, wiring.places, wiring.divisor) : units;
}

export function toldAmount(units: number): number {
  return WITH_COEFFICIENT ? amountOf(toldUnits(units), wiring.toldDecimals) : toAmount(units);
}

/** A max in units, or NaN. The min that the device is told was rounded down, and must still be a valid max. */
export function maxUnitsOf(max: number, minUnits: number): number {
  if (typeof max !== "number") return NaN;
  return WITH_COEFFICIENT && max >= toldAmount(minUnits) ? Math.max(toUnits(max), minUnits) : toUnits(max);
}

/** The terms of costs/quadratic.ts, or undefined. NaN fails every comparison, so a missing field is refused. */
export function costTermsOf(cost: StraightCost): number[] | undefined {
  const fields = cost as Record<string, number>;
  const slope = fields.capacity || 2 * fields.a;
  const intercept = fields.capacity ? -fields.workload - fields.occupied : fields.b;
  const gradientAt = (units: number): number =>
    ((slope * toAmount(units) + intercept - wiring.center) / wiring.q) * LEVEL;
  const rise = Math.floor(((toAmount(slope) * LEVEL) / wiring.q) * wiring.slopeRun + 1 / 2);
  const edge = settings.top * LEVEL;
  if (
    slope >= 0 &&
    rise <= wiring.mostRise &&
    gradientAt(settings.lowestUnits) <= edge &&
    gradientAt(settings.maxUnits) >= -edge
  ) {
    return [wiring.originUnits, Math.floor(gradientAt(wiring.originUnits) + 1 / 2), rise, wiring.slopeRun];
  }
  return undefined;
}
