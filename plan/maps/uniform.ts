import { decodeUniform, encodeUniform } from "../../firmware/maps/uniform.ts";
import type { MapKind } from "./kind.ts";

export const uniform: MapKind = {
  encode: { file: "maps/uniform.ts", name: "encodeUniform", code: encodeUniform },
  decode: { file: "maps/uniform.ts", name: "decodeUniform", code: decodeUniform },
};
