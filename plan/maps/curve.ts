import type { Parts } from "../../firmware/optimizer/optimizer.ts";
import type { Law } from "../../scenario/scenario.ts";
import type { Graph } from "../graph/graph.ts";
import type { Spectrum } from "../graph/topologies.ts";
import type { Range } from "../numerics/scale.ts";
import type { Ranges } from "../problem/ranges.ts";

export interface Curve {
  encode: Parts["encode"];
  decode: Parts["decode"];
  /** Bounds on h(z)/z for |z| between two sizes. */
  sector(least: number, most: number): Range;
  /** The most by which h's slope passes h(z)/z; 1 unless given. */
  bend?: number;
  /** Whether h is so steep at zero that a fleet may never come to rest. */
  chatters?: boolean;
  /** Whether h tells every two symbols apart, so that a fleet rests only where all agree. */
  exact: boolean;
  /** Whether h takes gradients from their true zero, so that the quantizer's range must lie around that. */
  centered?: boolean;
  /** Whether frames carry h's own code, and not the fine symbol. */
  shortCodes?: boolean;
  /** Whether the map's q is something other than the fine level. */
  hasOwnQ?: boolean;
  /** Where the planner alone chooses the fine level, it keeps to this many bits. */
  mostDefaultBits?: number;
  /** The fine level, from that which the wanted accuracy needs and the finest that fits a frame. */
  level?(wanted: number, finest: number): number;
  coding(fine: FineLevels): Coding;
}

export interface FineLevels {
  level: number;
  top: number;
  wanted: number;
  /** The most bits that a short code may take. */
  bits: number;
}

/** A curve in a board's integers. */
export interface Coding {
  /** h, as the paper writes it. */
  at(z: number): number;
  mapTerms: number[];
  /** What 1 from the `decode` part stands for. */
  worth: number;
  /** The map's own q, if it has one. */
  q?: number;
  /** The height of h's stairs near the price, where that is more than a level. */
  stair?: number;
  /** How far from one value, beyond a level and as a root mean square, gradients can rest at this price. */
  spread?(price: number): number;
  /** For short codes. */
  codes?: { zeroCode: number; mostCode: number; priceOf?(symbol: number): number };
}

export interface CurveSetting {
  law: Law;
  ranges: Ranges;
  graph: Graph;
  spectrum: Spectrum;
  /** The bits that the channel leaves for a code, if it says. */
  bits?: number;
}

export function largestPrice({ prices }: Ranges): number {
  return Math.max(-prices[0], prices[1]);
}
