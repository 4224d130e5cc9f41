import { barrier } from "../../firmware/optimizer/limits/barrier.ts";
import type { Scenario, SoftLimits } from "../../scenario/scenario.ts";
import type { Wall } from "./kind.ts";
import { linearWall, powerWall, softplusWall, termsOfPush } from "./penalties.ts";

/** The push is c/distance^power: power 1 is the logarithmic barrier, and 2 the inverse one. */
function barrierWall(c: number, power: 1 | 2): Wall {
  const inside = (past: number): number => Math.max(0, -past);
  const push = (past: number): number => c / inside(past) ** power;
  return {
    value: (past) => (power === 1 ? -c * Math.log(inside(past)) : c / inside(past)),
    push,
    curvature: (past) => (power * c) / inside(past) ** (power + 1),
    terms(scale, enough) {
      const units = Math.max(
        1,
        Math.min(scale.reachUnits, Math.floor((c / enough) ** (1 / power) / scale.unit)),
      );
      return termsOfPush(scale, push(-units * scale.unit), power, [units, power]);
    },
    part: barrier,
  };
}

export function wallOf(limits: SoftLimits): Wall {
  if (limits.type === "barrier") return barrierWall(limits.c, limits.shape === "log" ? 1 : 2);
  if (limits.shape === "power") return powerWall(limits.c, limits.kappa ?? 2);
  return limits.shape === "softplus" ? softplusWall(limits.c, limits.mu ?? 1) : linearWall(limits.c);
}

/** The scenario's penalty or barrier; undefined under hard limits. */
export function softLimitsOf({ protocol }: Scenario): SoftLimits | undefined {
  return protocol?.limits?.type === "hard" ? undefined : protocol?.limits;
}
