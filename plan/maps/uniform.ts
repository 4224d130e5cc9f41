import { decodeUniform, encodeUniform } from "../../firmware/optimizer/maps/uniform.ts";
import type { MapKind } from "./kind.ts";

export const uniform: MapKind = {
  encode: { file: "optimizer/maps/uniform.ts", name: "encodeUniform", code: encodeUniform },
  decode: { file: "optimizer/maps/uniform.ts", name: "decodeUniform", code: decodeUniform },
};
