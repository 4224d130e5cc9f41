import type { Parts } from "../../firmware/optimizer/optimizer.ts";
import type { CostTerms } from "../costs/kind.ts";
import type { Scale } from "../numerics/scale.ts";

/** A penalty or a barrier at one limit, c included. `past` is how far a share is beyond it: below zero inside. */
export interface Wall {
  value(past: number): number;
  push(past: number): number;
  /** The push's slope. It rises up to the limit, and beyond it only rises or only falls. */
  curvature(past: number): number;
  /** By how much the push jumps at the limit, if it does. */
  jump?: number;
  /** The push may stop growing once it has reached `enough`. */
  terms(scale: Scale, enough: number): CostTerms;
  part: Parts["limit"];
}
