import { ONE } from "../../firmware/optimizer/fractions.ts";
import { LEVEL } from "../../firmware/optimizer/layout.ts";
import { linearPenalty, powerPenalty, softplusPenalty } from "../../firmware/optimizer/limits/penalty.ts";
import type { CostTerms } from "../costs/kind.ts";
import { ratioOf } from "../numerics/ratio.ts";
import type { Scale } from "../numerics/scale.ts";
import type { Wall } from "./kind.ts";

/** Terms that start with the greatest push, which the board multiplies by so many fractions. */
export function termsOfPush(scale: Scale, push: number, fractions: number, rest: number[]): CostTerms {
  const units = Math.round((push / scale.q) * LEVEL);
  return { terms: [units, ...rest], errorUnits: 1 + fractions * (1 + units / ONE), largest: 2 * units };
}

export function linearWall(c: number): Wall {
  return {
    value: (past) => c * Math.max(0, past),
    push: (past) => (past > 0 ? c : 0),
    curvature: () => 0,
    jump: c,
    terms: (scale) => termsOfPush(scale, c, 0, []),
    part: linearPenalty,
  };
}

export function powerWall(c: number, kappa: number): Wall {
  const push = (past: number): number => c * kappa * Math.max(0, past) ** (kappa - 1);
  return {
    value: (past) => c * Math.max(0, past) ** kappa,
    push,
    curvature: (past) => (past > 0 ? c * kappa * (kappa - 1) * past ** (kappa - 2) : 0),
    terms(scale, enough) {
      const distance = (enough / (c * kappa)) ** (1 / (kappa - 1));
      const units = Math.min(scale.reachUnits, Math.ceil(distance / scale.unit));
      return termsOfPush(scale, push(units * scale.unit), kappa - 1, [units, kappa]);
    },
    part: powerPenalty,
  };
}

/** Where μ·distance is this, the push is flat to the last bit of a fraction. */
const FLAT = 32;

export function softplusWall(c: number, mu: number): Wall {
  const logistic = (past: number): number => 1 / (1 + Math.exp(-mu * past));
  return {
    value: (past) => c * (Math.max(0, past) + Math.log1p(Math.exp(-mu * Math.abs(past))) / mu),
    push: (past) => c * logistic(past),
    curvature: (past) => c * mu * logistic(past) * logistic(-past),
    terms(scale) {
      const units = Math.min(scale.reachUnits, Math.ceil(FLAT / (mu * scale.unit)));
      return termsOfPush(scale, c, 16, [units, ...ratioOf(mu * scale.unit * ONE, units)]);
    },
    part: softplusPenalty,
  };
}
