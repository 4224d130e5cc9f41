/** h(z) = sign(z)·exp(q·round(ln|z|/q)). Under the link law a frame carries only the stair's number. */
import { ONE } from "../../firmware/optimizer/fractions.ts";
import { LEVEL } from "../../firmware/optimizer/layout.ts";
import { encodeWhole, logStairs } from "../../firmware/optimizer/maps/curves.ts";
import { decodeLog, encodeLog } from "../../firmware/optimizer/maps/short-codes.ts";
import { REST_LEVELS } from "../tuning/accuracy.ts";
import { type Coding, type Curve, type CurveSetting, type FineLevels, largestPrice } from "./curve.ts";

/** The node law is exact at any q. */
const NODE_Q = 0.125;
/** Given bits but no q, the stairs span this ratio of gradients. */
const SPAN = 1000;

const inOnes = (value: number): number => Math.round(value * ONE);
const stairsIn = (bits: number): number => 2 ** (bits - 1) - 1;

function logarithmic(q: number): (z: number) => number {
  return (z) => Math.sign(z) * Math.exp(q * Math.round(Math.log(Math.abs(z)) / q));
}

function sectorOf(q: number): Curve["sector"] {
  return () => [Math.exp(-q / 2), Math.exp(q / 2)];
}

function byNode(q: number): Curve {
  return {
    encode: encodeWhole,
    decode: logStairs,
    sector: sectorOf(q),
    exact: true,
    hasOwnQ: true,
    coding: ({ level }) => ({
      at: logarithmic(q),
      mapTerms: [Math.max(1, inOnes(q)), inOnes(-Math.log(level) % q)],
      worth: level,
      q,
    }),
  };
}

function linkCoding(q: number, { level, top, bits }: FineLevels, mostPrice: number): Coding {
  const strideOnes = Math.max(1, inOnes(q));
  const stride = strideOnes / ONE;
  const zeroCode = Math.min(top, Math.ceil(Math.log(top) / stride), stairsIn(bits));
  // The highest stair covers the range; whatever lies below the lowest counts as zero.
  const base = (Math.ceil(Math.log(top * level) / stride) - zeroCode) * stride - Math.log(level);
  const nearZero = level * (1 + Math.exp(base + REST_LEVELS * stride));
  return {
    at: logarithmic(q),
    mapTerms: [strideOnes, inOnes(base), inOnes(base + Math.log(LEVEL))],
    worth: level,
    q,
    stair: Math.max(nearZero, mostPrice * Math.expm1(q)),
    spread: (price) => nearZero + (Math.abs(price) * Math.expm1(2 * REST_LEVELS * q)) / 2,
    codes: {
      zeroCode,
      mostCode: 2 * zeroCode,
      priceOf: (symbol) => Math.sign(symbol) * level * Math.exp(base + Math.abs(symbol) * stride),
    },
  };
}

export function logCurve(givenQ: number | undefined, { law, ranges, bits }: CurveSetting): Curve {
  if (law === "node") return byNode(givenQ ?? NODE_Q);
  const fixedQ = givenQ ?? (bits === undefined ? undefined : Math.log(SPAN) / Math.max(2, stairsIn(bits)));
  const mostPrice = largestPrice(ranges);
  return {
    encode: encodeLog,
    decode: decodeLog,
    sector: sectorOf(fixedQ ?? NODE_Q),
    exact: false,
    hasOwnQ: true,
    centered: true,
    shortCodes: true,
    level: (wanted, finest) => Math.max(finest, wanted / 256),
    coding(fine) {
      // Left to the planner, the stair at the price is a little under the level that the accuracy needs.
      const fitting = Number(Math.min(NODE_Q, (0.75 * fine.wanted) / mostPrice).toPrecision(2));
      return linkCoding(fixedQ ?? fitting, fine, mostPrice);
    },
  };
}
