/** The adaptive map's coders. Their figures come from a numerical search for the fewest rounds on rings. */
import { FINE, LEVEL } from "../../firmware/optimizer/layout.ts";
import { decodeAdaptive, encodeAdaptive } from "../../firmware/optimizer/maps/adaptive.ts";
import { gradientUnits } from "../numerics/scale.ts";
import type { MapKind } from "./kind.ts";

interface Coder {
  /** In place of the planner's usual pull: a coder lags, so it bears less. */
  pull: number;
  /** As a part of the width of the range of prices. */
  firstStride: number;
  /** In levels. A step of this size must fit within a level, or no symbol could be held. */
  leastStride: number;
  /** How many rounds ahead the sender aims, and how many it looks before it keeps its symbol. */
  lead: number;
  leadAtRest: number;
  /** In strides: the miss below which a step is short, and the length of that step. */
  shortBelow: number;
  shortStep: number;
  /** What the stride is multiplied by for a short step, and for five full ones that press on. */
  shortGrowth: number;
  chaseGrowth: number;
  /** The same for other full steps, by which of the last three pressed on; the latest is the lowest bit. */
  growths: number[];
}

const ONE_BIT: Coder = {
  pull: 1.1,
  firstStride: 0.265,
  leastStride: 0.33,
  lead: 0.06,
  leadAtRest: 0.96,
  shortBelow: 0,
  shortStep: 0,
  shortGrowth: 0,
  chaseGrowth: 1.5,
  growths: [0.84, 0.79, 1.26, 0.74, 0.63, 0.55, 1.48, 1.05],
};

const TWO_BITS: Coder = {
  pull: 1.4,
  firstStride: 0.22,
  leastStride: 0.89,
  lead: 0.55,
  leadAtRest: 0.22,
  shortBelow: 1.32,
  shortStep: 0.36,
  shortGrowth: 0.73,
  chaseGrowth: 1.8,
  growths: [0.85, 0.92, 0.93, 1.04, 0.82, 0.88, 0.74, 1.28],
};

/** For links that rest within a band. */
const ONE_BIT_AHEAD: Coder = {
  ...ONE_BIT,
  firstStride: 0.25,
  leastStride: 0.25,
  lead: 0.35,
  growths: [0.81, 0.78, 1.22, 0.93, 0.64, 0.56, 1.25, 1.12],
};

const coderOf = (bits?: number): Coder => (bits === 1 ? ONE_BIT : TWO_BITS);

export const adaptive: MapKind = {
  encode: encodeAdaptive,
  decode: decodeAdaptive,
  codeBits: (channelBits) => (channelBits === 1 ? 1 : 2),
  // Momentum adds to the lag, and with the usual step as well, a large fleet would swing for ever.
  defaults: (channelBits, momentum = 0) => ({ momentum, pull: coderOf(channelBits).pull * (1 - momentum) }),
  terms(bits, top, scale, prices, isBanded) {
    const coder = isBanded && bits === 1 ? ONE_BIT_AHEAD : coderOf(bits);
    const [least, most] = prices.map((price) =>
      Math.max(-top * LEVEL, Math.min(top * LEVEL, gradientUnits(scale, price))),
    );
    const { lead, leadAtRest, shortBelow, shortStep, shortGrowth, chaseGrowth, growths } = coder;
    const fractions = [lead, leadAtRest, shortBelow, shortStep, shortGrowth, chaseGrowth, ...growths];
    return [
      (least + most) / 2,
      (most - least) * coder.firstStride,
      coder.leastStride * LEVEL,
      ...fractions.map((fraction) => fraction * FINE),
    ].map((term) => Math.round(term) + 0);
  },
};
