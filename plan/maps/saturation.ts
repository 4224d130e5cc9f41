/** h(z) = z, cut to ±limit. */
import { encodeWhole, saturate } from "../../firmware/optimizer/maps/curves.ts";
import { type Curve, type CurveSetting, largestPrice } from "./curve.ts";

export function saturationCurve(limit: number, { law, ranges }: CurveSetting): Curve {
  return {
    encode: encodeWhole,
    decode: saturate,
    sector: (least, most) => [Math.min(1, limit / most), Math.min(1, limit / least)],
    exact: law === "node" || largestPrice(ranges) < limit,
    centered: law === "link",
    // The limit is a whole number of levels.
    level: (wanted, finest) =>
      limit / Math.max(1, Math.min(Math.ceil(limit / wanted), Math.floor(limit / finest))),
    coding: ({ level, top }) => ({
      at: (z) => Math.max(-limit, Math.min(limit, z)),
      mapTerms: [Math.min(2 * top, Math.round(limit / level))],
      worth: level,
      // Under the link law, gradients that are all past the limit look alike.
      spread: (price) => (law === "link" && Math.abs(price) > limit - 2 * level ? Infinity : 0),
    }),
  };
}
