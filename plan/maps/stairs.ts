/** h(z) = q·round(z/q) under the node law. */
import { encodeWhole, stairs } from "../../firmware/optimizer/maps/curves.ts";
import { sum } from "../numerics/aggregates.ts";
import type { Curve, CurveSetting } from "./curve.ts";

/** Fine levels in a stair, where a frame has room for them. */
const STRIDE = 1000;

export function uniformStairs(q: number): (z: number) => number {
  return (z) => Math.sign(z) * Math.round(Math.abs(z) / q) * q;
}

export function stairsCurve(q: number, { graph, spectrum }: CurveSetting): Curve {
  const count = graph.firstEnd.length - 1;
  const weight = sum(graph.weight) / 2;
  return {
    encode: encodeWhole,
    decode: stairs,
    sector: (least) => (least < q / 2 ? [0, 2] : [2 / 3, 2]),
    exact: false,
    hasOwnQ: true,
    level: (_wanted, finest) => q / Math.max(1, Math.min(STRIDE, Math.floor(q / finest))),
    coding: ({ level }) => ({
      at: uniformStairs(q),
      mapTerms: [Math.round(q / level)],
      worth: q,
      q,
      stair: q,
      // Only neighbors are within q/2, and λ₂·‖ξ‖² ≤ Σ weight·(their difference)².
      spread: () => (count > 1 ? (q / 2) * Math.sqrt(weight / spectrum.lambda2 / count) : 0),
    }),
  };
}
