/** Between an agent's share units and the amounts that its device speaks in: y = share/coefficient. */
import Big from "big.js";
import type { DeviceScale, DeviceWiring } from "../../firmware/espruino/wiring.ts";
import { deviceSetpoint } from "../../firmware/ledger/device-steps.ts";
import { clamp } from "../../firmware/optimizer/integer.ts";
import { EXACT, slopeUnits } from "../../plan/numerics/scale.ts";
import type { Plan } from "../../plan/plan.ts";
import { deviceDecimals } from "../../plan/problem/coefficients.ts";
import { isQuadratic } from "../../plan/proximal/epsilon.ts";
import { decimalsOf, powerOfTen } from "../../scenario/amounts.ts";
import { InputError } from "../../scenario/input-error.ts";
import { bytesOf } from "./client-wiring.ts";

/** Of the coefficient, for firmware/espruino/amounts.ts; and of y, for Espruino to print it in full. */
const MOST_DIVISOR = 1e14;
const MOST_DEVICE_UNITS = 1e15;

export function deviceScaleOf(plan: Plan, index: number): DeviceScale {
  const { decimals, q, center } = plan.scale;
  const typed = plan.coefficients?.[index];
  const coefficient = new Big(typed ?? 1);
  const ownDecimals = decimalsOf(coefficient.toFixed());
  const divisor = Number(`${coefficient.toFixed()}e${ownDecimals}`);
  const toldDecimals = deviceDecimals(plan, index);
  const places = toldDecimals - decimals + ownDecimals;
  const mostUnits = Math.max(-plan.lowestUnits[index], plan.maxUnits[index]);
  if (typed && !(divisor < MOST_DIVISOR && (mostUnits * powerOfTen(places)) / divisor < MOST_DEVICE_UNITS)) {
    throw new InputError(
      `${plan.scenario.agents[index].id}: a board cannot divide its share by the coefficient ${typed} exactly. ` +
        "Write the coefficient with at most 14 digits, and the agent's min and step with fewer decimals.",
    );
  }
  return {
    unitsPer: divisor * powerOfTen(Math.max(0, decimals - ownDecimals)),
    perAmount: powerOfTen(Math.max(0, ownDecimals - decimals)),
    q: q * coefficient.toNumber(),
    center: center * coefficient.toNumber(),
    toldDecimals,
    places,
    divisor,
  };
}

/** The links' steps were chosen for the planned curvature, so a steeper cost could make the rounds diverge. */
function slopeRangeOf(plan: Plan, index: number): { slopeRun: number; mostRise: number } {
  if (plan.site || !isQuadratic(plan.problem.costs[index])) return { slopeRun: 1, mostRise: -1 };
  const mostSlope = slopeUnits(plan.scale, plan.ranges.mostCurvature[index]);
  const slopeRun = clamp(Math.floor(EXACT / 2 / plan.scale.reachUnits / mostSlope), 1, 2 ** 40);
  return { slopeRun, mostRise: Math.ceil(mostSlope * slopeRun) };
}

export function deviceWiringOf(plan: Plan, index: number): DeviceWiring {
  return {
    ...deviceScaleOf(plan, index),
    ...slopeRangeOf(plan, index),
    agentId: bytesOf(plan.scenario.agents[index].id),
    originUnits: plan.startUnits[index],
    safeUnits: deviceSetpoint(plan.lowestUnits[index], plan.stepUnits[index], plan.onUnits[index]),
  };
}
