import { decodeAdaptive, encodeAdaptive } from "../../firmware/maps/adaptive.ts";
import type { MapKind } from "./kind.ts";

export const adaptive: MapKind = {
  encode: { file: "maps/adaptive.ts", name: "encodeAdaptive", code: encodeAdaptive },
  decode: { file: "maps/adaptive.ts", name: "decodeAdaptive", code: decodeAdaptive },
  codeBits: () => 2,
};
