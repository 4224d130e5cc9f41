/** A cost with a penalty or barrier added at its limits: what a fleet under soft limits really minimizes. */

import type { Cost } from "../../scenario/scenario.ts";
import { wallOf } from "../limits/table.ts";
import type { Range } from "../numerics/scale.ts";
import { responseBySearch } from "./curved.ts";
import type { CostShape } from "./kind.ts";

type Walled = Extract<Cost, { type: "walled" }>;

export function walledShape(shapeOf: (cost: Cost) => CostShape<Cost>): CostShape<Walled> {
  /** What a wall gives at the max, and at the min; 0 where there is no limit. */
  const sides = ({ min, max }: Walled, x: number, at: (past: number) => number): [number, number] => [
    max === Infinity ? 0 : at(x - max),
    min === -Infinity ? 0 : at(min - x),
  ];

  function gradientOf(cost: Walled): (x: number) => number {
    const { push } = wallOf(cost.limits);
    return (x) => {
      const [down, up] = sides(cost, x, push);
      return shapeOf(cost.inner).gradient(cost.inner, x) + down - up;
    };
  }

  function domain({ inner, limits, min, max }: Walled): Range {
    const [least, most] = shapeOf(inner).domain?.(inner) ?? [-Infinity, Infinity];
    return limits.type === "barrier" ? [Math.max(least, min), Math.min(most, max)] : [least, most];
  }

  return {
    curved: true,
    domain,
    hasKinks: ({ inner }) => shapeOf(inner).hasKinks?.(inner) ?? false,
    flatWidth: ({ inner }, change) => shapeOf(inner).flatWidth?.(inner, change) ?? Infinity,
    value(cost, x) {
      const [above, below] = sides(cost, x, wallOf(cost.limits).value);
      return shapeOf(cost.inner).value(cost.inner, x) + above + below;
    },
    gradient: (cost, x) => gradientOf(cost)(x),
    curvature(cost, lower, upper) {
      const { curvature } = wallOf(cost.limits);
      const bounds = shapeOf(cost.inner).curvature(cost.inner, lower, upper);
      for (const [side, limit] of [cost.max, cost.min].entries()) {
        const places = [lower, upper, Math.max(lower, Math.min(upper, limit))];
        const values = places.map((x) => sides(cost, x, curvature)[side]);
        bounds[0] += Math.min(...values);
        bounds[1] += Math.max(...values);
      }
      return bounds;
    },
    response(cost, price, lower, upper) {
      const [least, most] = domain(cost);
      return responseBySearch(gradientOf(cost), price, Math.max(lower, least), Math.min(upper, most));
    },
  };
}
