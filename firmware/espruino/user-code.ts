/** Between the user's numbers and the agent's integers. A program holds only what it needs of this. */

import { LEVEL } from "../optimizer/layout.ts";
import { setLocal } from "../v1/agent.ts";
import type { Settings } from "../v1/settings.ts";
import type { Agent } from "../v1/state.ts";
import { FORMAT, pack } from "../wire/packing.ts";
import { amountOf, divideDown } from "./amounts.ts";
import { nowMs } from "./clock.ts";
import type { Device, StraightCost } from "./device.ts";
import { WITH_CHANGES, WITH_COEFFICIENT } from "./features.ts";
import { publish } from "./mqtt/client.ts";
import { type BoardWiring, MIN_LEAF } from "./wiring.ts";

declare const settings: Settings;
declare const wiring: BoardWiring;

// The user may call from within `onSetpoint`, while the agent is at work. So a call only notes what is wanted.
let wantedMaxUnits: number | undefined;
let wantedCostTerms: number[] | undefined;
let wantedMinUnits: number | undefined;
let askAgainMs = 0;

/** Rounds down, but not where a float falls just short: 0.29 is 28.999… hundredths. */
function toUnits(amount: number): number {
  return Math.floor((amount * wiring.unitsPer) / wiring.perAmount + 1 / 1024);
}

export function toAmount(units: number): number {
  return (units * wiring.perAmount) / wiring.unitsPer;
}

/** y, rounded down, in units of 10^−toldDecimals. */
export function toldUnits(units: number): number {
  return divideDown(units, wiring.places, wiring.divisor);
}

export function toldAmount(units: number): number {
  return amountOf(toldUnits(units), wiring.toldDecimals);
}

/** The terms of costs/quadratic.ts, or undefined. NaN fails every comparison, so a missing field is refused. */
function costTermsOf(cost: StraightCost): number[] | undefined {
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
    return [settings.startUnits, Math.floor(gradientAt(settings.startUnits) + 1 / 2), rise, wiring.slopeRun];
  }
  return undefined;
}

export function createDevice(agent: Agent): Device {
  return {
    id: wiring.agentId,
    min: (): number => (WITH_COEFFICIENT ? toldAmount(agent.minUnits) : toAmount(agent.minUnits)),
    setMax(max: number): boolean {
      // The min that the device is told was rounded down, and must still be a valid max.
      const units =
        WITH_COEFFICIENT && max >= toldAmount(agent.minUnits)
          ? Math.max(toUnits(max), agent.minUnits)
          : toUnits(max);
      const fits =
        WITH_CHANGES && typeof max === "number" && units >= agent.minUnits && units <= settings.maxUnits;
      if (fits) wantedMaxUnits = units;
      return fits;
    },
    setMin(min: number): boolean {
      const units = 0 - toUnits(-min);
      const fits =
        WITH_CHANGES &&
        typeof min === "number" &&
        units >= settings.lowestUnits &&
        units <= (wantedMaxUnits ?? agent.local[1]);
      if (fits) wantedMinUnits = units;
      return fits;
    },
    setCost(cost: StraightCost): boolean {
      const terms = WITH_CHANGES && costTermsOf(cost);
      if (terms) wantedCostTerms = terms;
      return !!terms;
    },
  };
}

/** Passes on what the user's code has asked for. */
export function pollDevice(agent: Agent): void {
  if (wantedMaxUnits !== undefined || wantedCostTerms) {
    const values = [Math.max(wantedMaxUnits ?? agent.local[1], agent.minUnits)].concat(wantedCostTerms || []);
    wantedMaxUnits = undefined;
    wantedCostTerms = undefined;
    setLocal(agent, values.concat(agent.local.slice(1 + values.length)), nowMs);
  }
  if (wantedMinUnits !== undefined && wantedMinUnits !== agent.minUnits && nowMs >= askAgainMs) {
    askAgainMs = nowMs + settings.storeMs;
    publish(MIN_LEAF, pack([FORMAT, settings.planId, wantedMinUnits - settings.minUnits]), 0);
  }
}
