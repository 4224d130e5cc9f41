/** The level q, the number of bits and the range, from whichever of ε, q and bits the user gave. */
import { epsilonOf, leastCurvatureOf, meetsDefault, REST_LEVELS } from "./accuracy.ts";
import { InputError } from "./input-error.ts";
import { mapKindOf } from "./maps/table.ts";
import type { Range, Ranges } from "./ranges.ts";
import type { LoadedScenario } from "./scenario.ts";

export interface Quantizer {
  q: number;
  /** Gradient bits in a frame, and the largest code that they may hold. */
  bits: number;
  mostCode: number;
  /** Symbols run from −top to top, around the gradient `center`. */
  top: number;
  center: number;
}

/** A usual frame is one number of at most 48 bits, 10 of them for the sequence. */
export const MOST_BITS = 38;

/** Where the optimal cost may be zero, no q is fine enough for a relative aim; the default stops here. */
const MOST_DEFAULT_BITS = 32;

const topOf = (bits: number): number => 2 ** (bits - 1) - 1;

/** To two digits, so that a person can type it and a board's slopes stay short fractions. */
function shortened(value: number, round: (x: number) => number): number {
  const exponent = Math.floor(Math.log10(value)) - 1;
  return Number(`${round(Number((value / 10 ** exponent).toPrecision(12)))}e${exponent}`);
}

function widthOf([least, most]: Range): number {
  return most - least;
}

function levelFor(
  loaded: LoadedScenario,
  ranges: Ranges,
  stiffness: number,
  costScale: number,
  bits?: number,
): number {
  const { epsilon, protocol } = loaded.scenario;
  if (protocol?.map?.q !== undefined) return protocol.map.q;
  const spread = widthOf(ranges.prices) || stiffness * ranges.span;
  const fillingBits = bits && shortened(spread / (2 * topOf(bits) - 1), Math.ceil);
  if (epsilon !== undefined) {
    const perLevel = epsilonOf(ranges, 1, stiffness, ranges.limited, REST_LEVELS);
    if (perLevel === null) {
      const flat = ranges.leastCurvature.findIndex(
        (value, i) => value === leastCurvatureOf(ranges) && ranges.bounded.lower[i] < ranges.bounded.upper[i],
      );
      throw new InputError(
        `${loaded.locate(["epsilon"])}: no ε can be promised, because the cost of ` +
          `"${loaded.scenario.agents[flat].id}" is not strongly convex. Leave it out to aim for a cost ` +
          "within 0.01% of the optimum, or give q or bits.",
      );
    }
    return Math.max(shortened(Math.min(epsilon / perLevel, spread), Math.floor), fillingBits ?? 0);
  }
  if (fillingBits) return fillingBits;
  let q = 10 ** Math.floor(Math.log10(spread / 100));
  const finest = widthOf(ranges.gradients) / 2 ** MOST_DEFAULT_BITS;
  while (q / 2 > finest && !meetsDefault(ranges, q, stiffness, costScale)) q /= 2;
  return shortened(q, Math.floor);
}

export function quantizerOf(
  loaded: LoadedScenario,
  ranges: Ranges,
  stiffness: number,
  costScale: number,
): Quantizer {
  const channelBits = loaded.scenario.channel?.bits;
  const codeBits = mapKindOf(loaded.scenario).codeBits?.(channelBits);
  const symbolBits = codeBits === undefined ? channelBits : undefined;
  const q = levelFor(loaded, ranges, stiffness, costScale, symbolBits);
  const [least, most] = ranges.gradients;
  // A limit's push overshoots on its way to the price.
  const wanted = widthOf(ranges.gradients) * (ranges.limited > 0 ? 2 : 1.25) + 8 * q;
  const bits = symbolBits ?? Math.ceil(Math.log2(wanted / q + 2));
  if (!(bits <= MOST_BITS && bits >= 2)) {
    throw new InputError(
      `${loaded.locate([])}: gradients from ${least} to ${most}, in levels of q = ${q}, take ${bits} bits; ` +
        `a frame holds 2 to ${MOST_BITS}, or the integers would overflow. Raise q or ε, or narrow the limits.`,
    );
  }
  const top = topOf(bits);
  // A range too narrow for every gradient is put around the prices instead.
  const spare = Math.max(0, widthOf(ranges.gradients) / 2 - top * q);
  const middle = (least + most) / 2;
  const center = Math.max(
    middle - spare,
    Math.min(middle + spare, (ranges.prices[0] + ranges.prices[1]) / 2),
  );
  const mostCode = codeBits === undefined ? 2 * top : 2 ** codeBits - 1;
  return { q, bits: codeBits ?? bits, mostCode, top, center: Math.round(center / q) * q };
}
