/** The level, the range and the bits, for one choice of stiffness and coder. */
import { InputError } from "../../scenario/input-error.ts";
import { MOST_UNITS, type Range } from "../numerics/scale.ts";
import { REST_LEVELS } from "../tuning/accuracy.ts";
import { MOST_BITS, type Quantizer, refuseEpsilon, shortened, topOf, widthOf } from "../tuning/quantizer.ts";
import { TIGHT_GRAIN } from "../tuning/units.ts";
import { wantedLevel } from "./accuracy.ts";
import type { Choice } from "./choice.ts";
import { plannedEpsilon } from "./epsilon.ts";
import type { Setting } from "./setting.ts";

/** Unless a scenario asks for more, the range has at most this many levels: a link's transfer then always fits. */
const MOST_LEVELS = 2 ** 32 - 8;

/** No term of a cost passes this many levels, so that it stays exact. */
const MOST_TERM_LEVELS = 2 ** 38;

/** With no change planned, the range need reach no further past the start's prices than this many times their size. */
const ROOM_FOR_CHANGES = 8;

/** The part of a range that is this wide, and as nearly as can be around a price. */
function narrowed([least, most]: Range, width: number, around: number): Range {
  const from = Math.max(least, Math.min(most - width, around - width / 2));
  return [from, Math.min(most, from + width)];
}

/** The prices that a fleet may need, and a margin: only that pushes a share back that is past its limit. */
function wholeRange({ ranges, startPrices, changes, span }: Setting, stiffness: number): Range {
  const room = changes
    ? Infinity
    : ROOM_FOR_CHANGES * Math.max(-startPrices[0], startPrices[1], stiffness * span);
  const least = Math.max(ranges.gradients[0], startPrices[0] - room);
  const most = Math.min(ranges.gradients[1], startPrices[1] + room);
  const margin = Math.max((most - least) / 8, (stiffness * span) / 4);
  return [least - margin, most + margin];
}

/** A level must fit a frame and the costs' terms, and be worth a few of the finest units that shares can count. */
function finestLevel(setting: Setting, whole: Range, distance: number): number {
  const { sizes, ranges, changes, leastPrice, steepest } = setting;
  const needed = changes ? Infinity : 8 * (Math.abs(sizes.price - leastPrice) + sizes.doubt);
  const finestUnit = (10 * Math.max(ranges.extent / 256, 2 * ranges.widest)) / MOST_UNITS;
  return Math.max(
    Math.min(widthOf(whole), needed) / MOST_LEVELS,
    steepest / MOST_TERM_LEVELS,
    (TIGHT_GRAIN * Number(setting.loaded.scenario.resolution ?? finestUnit)) / distance,
  );
}

/** `bits` are those of a whole symbol, where the scenario sets them. The level then fills them. */
function levelFor(
  setting: Setting,
  stiffness: number,
  whole: Range,
  distance: number,
  bits?: number,
): number {
  const { loaded, ranges, accuracy } = setting;
  const { epsilon } = loaded.scenario;
  const finest = shortened(finestLevel(setting, whole, distance), Math.ceil);
  const filling = bits
    ? shortened((1.25 * widthOf(ranges.prices)) / (2 * topOf(bits)) || finest, Math.ceil)
    : 0;
  if (epsilon === undefined)
    return Math.max(finest, filling || shortened(wantedLevel(accuracy, stiffness), Math.floor));
  const perLevel =
    plannedEpsilon(loaded.scenario, ranges, 1, stiffness, REST_LEVELS) ?? refuseEpsilon(loaded, ranges);
  return Math.max(filling, shortened(Math.min(epsilon / perLevel, widthOf(whole)), Math.floor));
}

/** `distance` is how far a share moves, at the least, for each 1 that its gradient moves. */
export function quantizerFor(setting: Setting, { stiffness, codeBits }: Choice, distance: number): Quantizer {
  const { loaded, ranges } = setting;
  const { epsilon, protocol, channel } = loaded.scenario;
  const whole = wholeRange(setting, stiffness);
  const bits = codeBits ? undefined : channel?.bits;
  const q = protocol?.map?.q ?? levelFor(setting, stiffness, whole, distance, bits);
  const isAsked = (protocol?.map?.q ?? epsilon) !== undefined;
  const [least, most] = bits
    ? narrowed(whole, 2 * topOf(bits) * q, (ranges.prices[0] + ranges.prices[1]) / 2)
    : narrowed(whole, isAsked ? Infinity : MOST_LEVELS * q, setting.leastPrice);
  const top = Math.min(Math.ceil((most - least) / 2 / q) + 2, bits ? topOf(bits) : Infinity);
  const symbolBits = Math.ceil(Math.log2(2 * top + 1));
  if (symbolBits > MOST_BITS) {
    const where = loaded.locate(protocol?.map?.q === undefined ? ["epsilon"] : ["protocol", "map", "q"]);
    throw new InputError(
      `${where}: gradients from ${least} to ${most}, in levels of q = ${q}, take ${symbolBits} bits; ` +
        `beyond ${MOST_BITS}, a board's integers would overflow. Raise q or ε, or narrow the limits.`,
    );
  }
  return {
    q,
    bits: codeBits ?? bits ?? symbolBits,
    mostCode: codeBits ? 2 ** codeBits - 1 : 2 * top,
    top,
    center: Math.round((least + most) / 2 / q) * q,
  };
}
