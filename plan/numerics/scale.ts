/** How real quantities map to a board's integers. */
import { LEVEL } from "../../firmware/optimizer/layout.ts";

/** No product or sum on a board passes this, which leaves a bit for rounding below 2^53. */
export const EXACT = 2 ** 52;
/** No share, link total or total passes this, which leaves room to multiply by FINE. */
export const MOST_UNITS = 2 ** 42;

export type Range = [least: number, most: number];

export interface Scale {
  /** A share unit is 10^−decimals, which is `unit`. */
  decimals: number;
  unit: number;
  /** The quantizer's level. */
  q: number;
  /** The gradient that symbol 0 stands for: a multiple of q. */
  center: number;
  reachUnits: number;
}

export function gradientUnits(scale: Scale, gradient: number): number {
  return ((gradient - scale.center) / scale.q) * LEVEL;
}

/** A gradient's slope, in gradient units per share unit. */
export function slopeUnits(scale: Scale, slope: number): number {
  return ((slope * scale.unit) / scale.q) * LEVEL;
}

export function priceOf(scale: Scale, symbol: number): number {
  return scale.center + symbol * scale.q;
}
