import type { Part } from "../parts.ts";

/** All that the planner needs to know of one type of map. */
export interface MapKind {
  encode: Part<"encode">;
  decode: Part<"decode">;
  /** For a map whose frames carry less than a whole symbol: how many bits, given the channel's if it says. */
  codeBits?(channelBits: number | undefined): number;
}
