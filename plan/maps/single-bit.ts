/** h(z) = sign(z). Under the link law a frame then carries one bit. */
import { decodeSign, encodeSign } from "../../firmware/optimizer/maps/short-codes.ts";
import { type Curve, type CurveSetting, wholePart } from "./curve.ts";
import { saturatePart } from "./saturation.ts";

const FILE = "optimizer/maps/short-codes.ts";

export function singleBitCurve({ law }: CurveSetting): Curve {
  const shape: Pick<Curve, "sector" | "chatters" | "exact"> = {
    sector: (least, most) => [1 / most, 1 / least],
    chatters: true,
    exact: false,
  };
  const coding = { at: Math.sign, mapTerms: [1], worth: 1 };
  if (law === "node") return { ...shape, encode: wholePart, decode: saturatePart, coding: () => coding };
  return {
    ...shape,
    encode: { file: FILE, name: "encodeSign", code: encodeSign },
    decode: { file: FILE, name: "decodeSign", code: decodeSign },
    centered: true,
    shortCodes: true,
    coding: () => ({
      ...coding,
      spread: () => Infinity,
      codes: { zeroCode: 0, mostCode: 1 },
    }),
  };
}
