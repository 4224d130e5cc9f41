/** Log utility: −weight·ln(x + offset). */

import { ONE } from "../../firmware/optimizer/fractions.ts";
import { LEVEL } from "../../firmware/optimizer/layout.ts";
import { proximalLog } from "../../firmware/optimizer/proximal/log.ts";
import { logGradient } from "../../firmware/optimizer/v1/costs/log.ts";
import type { Cost } from "../../scenario/scenario.ts";
import { gradientUnits } from "../numerics/scale.ts";
import type { CostKind } from "./kind.ts";

type Log = Extract<Cost, { type: "log" }>;

/** How far x lies inside the domain. */
const inside = (cost: Log, x: number): number => Math.max(0, x + cost.offset);

export const log: CostKind<Log> = {
  curved: true,
  domain: (cost) => [0 - cost.offset, Infinity],
  value: (cost, x) => -cost.weight * Math.log(inside(cost, x) / (cost.stretch ?? 1)),
  gradient: (cost, x) => -cost.weight / inside(cost, x),
  curvature: (cost, lower, upper) => [
    cost.weight / inside(cost, upper) ** 2,
    cost.weight / inside(cost, lower) ** 2,
  ],
  response: (cost, price, lower, upper) =>
    price >= 0 ? upper : Math.max(lower, Math.min(upper, -cost.weight / price - cost.offset)),
  flaw({ weight, offset }, lower, upper) {
    if (!(weight > 0)) return `weight is ${weight}, and must be above 0`;
    if (upper > -offset && (lower >= -offset || lower === -Infinity)) return undefined;
    return `it has no value at or below ${0 - offset}, so its limits must not lie there`;
  },
  stretched: (cost, factor) => ({ ...cost, offset: cost.offset * factor, stretch: factor }),
  terms(cost, scale, originUnits, range) {
    const exactPole = -cost.offset / scale.unit;
    const pole = Math.round(exactPole) + 0;
    const leastUnits = range ? range[0] / scale.unit : pole + (originUnits - pole) / 1024;
    const nearest = Math.max(1, Math.floor(leastUnits - pole));
    const depth = Math.round((cost.weight / (nearest * scale.unit) / scale.q) * LEVEL);
    const zero = Math.round(gradientUnits(scale, 0)) + 0;
    return {
      terms: [pole, nearest, depth, zero],
      errorUnits: 2 + depth / ONE + (depth * Math.abs(pole - exactPole)) / nearest,
      // The long division holds 7 bits more than the distance to the pole.
      largest: Math.max(2 * depth + Math.abs(zero), 128 * (originUnits - pole + scale.reachUnits)),
    };
  },
  part: logGradient,
  proximalPart: proximalLog,
};
