/** h(z) = sign(z). Under the link law a frame then carries one bit. */

import { encodeWhole, saturate } from "../../firmware/optimizer/maps/curves.ts";
import { decodeSign, encodeSign } from "../../firmware/optimizer/maps/short-codes.ts";
import type { Curve, CurveSetting } from "./curve.ts";

export function singleBitCurve({ law }: CurveSetting): Curve {
  const shape: Pick<Curve, "sector" | "chatters" | "exact"> = {
    sector: (least, most) => [1 / most, 1 / least],
    chatters: true,
    exact: false,
  };
  const coding = { at: Math.sign, mapTerms: [1], worth: 1 };
  if (law === "node") return { ...shape, encode: encodeWhole, decode: saturate, coding: () => coding };
  return {
    ...shape,
    encode: encodeSign,
    decode: decodeSign,
    centered: true,
    shortCodes: true,
    coding: () => ({
      ...coding,
      spread: () => Infinity,
      codes: { zeroCode: 0, mostCode: 1 },
    }),
  };
}
