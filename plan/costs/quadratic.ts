/** The costs whose gradient is a straight line. */

import { LEVEL } from "../../firmware/optimizer/layout.ts";
import { proximalQuadratic } from "../../firmware/optimizer/proximal/quadratic.ts";
import { quadraticGradient } from "../../firmware/optimizer/v1/costs/quadratic.ts";
import type { Cost } from "../../scenario/scenario.ts";
import { ratioOf } from "../numerics/ratio.ts";
import { gradientUnits, priceOf, slopeUnits } from "../numerics/scale.ts";
import type { CostKind } from "./kind.ts";

type Quadratic = Extract<Cost, { type: "quadratic" }>;
type Cpu = Extract<Cost, { type: "cpu" }>;

/** A cost with gradient slope·x + intercept. */
function straight<C>(
  slope: (cost: C) => number,
  intercept: (cost: C) => number,
): Omit<CostKind<C>, "value" | "flaw" | "stretched"> {
  return {
    gradient: (cost, x) => slope(cost) * x + intercept(cost),
    curvature: (cost) => [slope(cost), slope(cost)],
    response(cost, price, lower, upper) {
      if (slope(cost) === 0) return intercept(cost) <= price ? upper : lower;
      return Math.max(lower, Math.min(upper, (price - intercept(cost)) / slope(cost)));
    },
    terms(cost, scale, originUnits) {
      const exactSlope = slopeUnits(scale, slope(cost));
      const [rise, run] = ratioOf(exactSlope, scale.reachUnits);
      const offset = Math.round(
        gradientUnits(scale, slope(cost) * originUnits * scale.unit + intercept(cost)),
      );
      return {
        terms: [originUnits, offset + 0, rise, run],
        errorUnits: 1 + Math.abs(rise / run - exactSlope) * scale.reachUnits,
        largest: Math.abs(offset) + exactSlope * scale.reachUnits,
      };
    },
    fromTerms([originUnits, offset, rise, run], scale) {
      const curvature = rise / run / slopeUnits(scale, 1);
      const b = priceOf(scale, offset / LEVEL) - curvature * originUnits * scale.unit;
      return { type: "quadratic", a: curvature / 2, b, c: 0 };
    },
    part: quadraticGradient,
    proximalPart: proximalQuadratic,
  };
}

export const quadratic: CostKind<Quadratic> = {
  ...straight<Quadratic>(
    (cost) => 2 * cost.a,
    (cost) => cost.b,
  ),
  value: (cost, x) => (cost.a * x + cost.b) * x + cost.c,
  flaw: (cost) => (cost.a < 0 ? `a is ${cost.a}, and must be 0 or more` : undefined),
  stretched: (cost, factor) => ({ ...cost, a: cost.a / factor ** 2, b: cost.b / factor }),
};

export const cpu: CostKind<Cpu> = {
  ...straight<Cpu>(
    (cost) => cost.capacity,
    (cost) => -(cost.workload + cost.occupied),
  ),
  value: (cost, x) => 0.5 * cost.capacity * (x - (cost.workload + cost.occupied) / cost.capacity) ** 2,
  flaw: (cost) => (cost.capacity > 0 ? undefined : `capacity is ${cost.capacity}, and must be above 0`),
  stretched: ({ type, capacity, workload, occupied }, factor) => ({
    type,
    capacity: capacity / factor ** 2,
    workload: workload / factor,
    occupied: occupied / factor,
  }),
};
