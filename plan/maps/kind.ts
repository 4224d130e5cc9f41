import type { Parts } from "../../firmware/optimizer/optimizer.ts";
import type { Range, Scale } from "../numerics/scale.ts";

/** All that the planner needs to know of one type of map. */
export interface MapKind {
  encode: Parts["encode"];
  decode: Parts["decode"];
  /** For a map whose frames carry less than a whole symbol: how many bits, given the channel's if it says. */
  codeBits?(channelBits: number | undefined): number;
  /** For a map that needs gentler steps than the usual ones. Used when the scenario gives no step. */
  defaults?(channelBits: number | undefined, momentum?: number): { momentum: number; pull: number };
  /** The map's parameters on a board, for codes of this many bits. */
  terms?(bits: number, top: number, scale: Scale, prices: Range, isBanded?: boolean): number[];
}
