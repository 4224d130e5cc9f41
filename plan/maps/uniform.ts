import { decodeUniform, encodeUniform } from "../../firmware/optimizer/maps/uniform.ts";
import type { MapKind } from "./kind.ts";

export const uniform: MapKind = {
  encode: encodeUniform,
  decode: decodeUniform,
};
