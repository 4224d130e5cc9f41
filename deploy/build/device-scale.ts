/** Between an agent's share units and the amounts that its device speaks in: y = share/coefficient. */
import Big from "big.js";
import type { DeviceScale } from "../../firmware/espruino/wiring.ts";
import type { Plan } from "../../plan/plan.ts";
import { deviceDecimals } from "../../plan/problem/coefficients.ts";
import { decimalsOf, powerOfTen } from "../../scenario/amounts.ts";
import { InputError } from "../../scenario/input-error.ts";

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
