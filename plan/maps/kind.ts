import type { Part } from "../parts.ts";
import type { Spectrum } from "../spectrum.ts";

/** All that the planner needs to know of one type of map. */
export interface MapKind {
  encode: Part<"encode">;
  decode: Part<"decode">;
  /** For a map whose frames carry less than a whole symbol: how many bits, given the channel's if it says. */
  codeBits?(channelBits: number | undefined): number;
  /** For a map that needs gentler steps than the usual ones. Used when the scenario gives no step. */
  defaults?(spectrum: Spectrum): { momentum: number; pull: number };
}
