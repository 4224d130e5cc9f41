/** How gradients travel under the proximal law, and how near to each other they are once the fleet rests. */
import { AHEAD_LEVELS } from "../../firmware/optimizer/maps/adaptive.ts";
import type { Scenario } from "../../scenario/scenario.ts";
import { REST_LEVELS } from "../tuning/accuracy.ts";

export interface Gains {
  momentum: number;
  /** α as a part of 1 − β, and the pull as a part of 2·(1 + β), the most that is stable. */
  uptakePart: number;
  pullPart: number;
}

export interface Coder {
  map: "uniform" | "adaptive";
  /** The bits of the adaptive map's codes. */
  codeBits?: 1 | 2;
  /** In levels: a link rests while its two symbols are this close, and λ while g is this close to it. */
  linkBand: number;
  priceBand: number;
  /** In levels: how far a gradient at rest can be from its own symbol. */
  ownLevels: number;
  /** Where a search starts, and the most that it may try. An adaptive coder lags, and so bears less. */
  first: Gains;
  most: Gains;
}

/** The paper's quantizer. The fleet rests on one symbol. */
const UNIFORM: Coder = {
  map: "uniform",
  linkBand: 0,
  priceBand: 1,
  ownLevels: REST_LEVELS,
  first: { momentum: 0.5, uptakePart: 0.4, pullPart: 0.6 },
  most: { momentum: 0.95, uptakePart: 0.6, pullPart: 0.85 },
};

/** Finer levels, on which neighbors need not quite agree. That spares the rounds in which two symbols vie for the fleet. */
const BANDED: Coder = {
  map: "uniform",
  linkBand: 2,
  priceBand: 4,
  ownLevels: REST_LEVELS - 1 / 2,
  first: { momentum: 0.5, uptakePart: 0.4, pullPart: 0.75 },
  most: { momentum: 0.95, uptakePart: 0.6, pullPart: 0.92 },
};

const ONE_BIT: Coder = {
  ...UNIFORM,
  map: "adaptive",
  codeBits: 1,
  first: { momentum: 0.2, uptakePart: 0.08, pullPart: 0.4 },
  most: { momentum: 0.45, uptakePart: 0.12, pullPart: 0.7 },
};

const TWO_BITS: Coder = {
  ...ONE_BIT,
  codeBits: 2,
  first: { momentum: 0.2, uptakePart: 0.1, pullPart: 0.55 },
  most: { momentum: 0.25, uptakePart: 0.1, pullPart: 0.75 },
};

const AHEAD = {
  linkBand: BANDED.linkBand,
  priceBand: BANDED.priceBand,
  ownLevels: AHEAD_LEVELS + REST_LEVELS - 1,
};

const ONE_BIT_AHEAD: Coder = {
  ...ONE_BIT,
  ...AHEAD,
  first: { momentum: 0.08, uptakePart: 0.08, pullPart: 0.72 },
  most: { momentum: 0.3, uptakePart: 0.12, pullPart: 0.9 },
};

const TWO_BITS_AHEAD: Coder = { ...TWO_BITS, ...AHEAD };

/** The coders that a scenario leaves open, the most promising first. A map or a level that it names is kept. */
export function codersOf({ protocol, channel }: Scenario): Coder[] {
  const [type, bits] = [protocol?.map?.type, channel?.bits];
  if (type === undefined && bits === undefined) return [BANDED, TWO_BITS_AHEAD];
  if (type === undefined ? Number(bits) > 2 : type === "uniform") return [UNIFORM];
  if (protocol?.map?.q !== undefined) return [bits === 1 ? ONE_BIT : TWO_BITS];
  return [bits === 1 ? ONE_BIT_AHEAD : TWO_BITS_AHEAD];
}

/** r, in levels. Symbols differ by at most the band on each link, so all are within half of band·diameter of one value. */
export function restLevelsOf({ linkBand, ownLevels }: Coder, diameter: number): number {
  return ownLevels + (linkBand * diameter) / 2;
}
