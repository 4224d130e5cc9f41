/** The level, the range and the bits, for one choice of stiffness and coder. */
import { powerOfTen } from "../../scenario/amounts.ts";
import { InputError } from "../../scenario/input-error.ts";
import type { Range } from "../numerics/scale.ts";
import { steepestLimit } from "../tuning/culprits.ts";
import { MOST_BITS, type Quantizer, refuseEpsilon, shortened, topOf, widthOf } from "../tuning/quantizer.ts";
import { mostDecimalsOf, TIGHT_GRAIN } from "../tuning/units.ts";
import { wantedLevel } from "./accuracy.ts";
import type { Choice } from "./choice.ts";
import { restLevelsOf } from "./coders.ts";
import { isQuadratic, plannedEpsilon } from "./epsilon.ts";
import type { Setting } from "./setting.ts";

/** A link's transfer always fits a range of this many levels; and mostly one of that many, where the prices need it. */
const USUAL_LEVELS = 2 ** 32 - 16;
const MOST_LEVELS = 2 ** 36 - 16;

/** No term of a cost passes this many levels, so that it stays exact. */
const MOST_TERM_LEVELS = 2 ** 40;

/** Left in an ε for what the terms of a polynomial or a custom cost may be off, in levels. */
const TERMS_OFF = 0.1;

/** The part of a range that is this wide, and as nearly as can be around a price. */
function narrowed([least, most]: Range, width: number, around: number): Range {
  const from = Math.max(least, Math.min(most - width, around - width / 2));
  return [from, Math.min(most, from + width)];
}

/** Only a price beyond all the gradients pushes a share back that is past its limit, so a range needs a margin. */
function withMargin([least, most]: Range, { span }: Setting, stiffness: number): Range {
  const margin = Math.max((most - least) / 16, (stiffness * span) / 4);
  return [least - margin, most + margin];
}

/**
 * The prices that the range holds even at the cost of accuracy: where changes are planned, all that those could bring.
 * Any other fleet gets the rest as far as they fit.
 */
function neededPrices(setting: Setting, stiffness: number): Range {
  const { sizes, changes, leastPrice, plannedPrices } = setting;
  if (changes) return withMargin(plannedPrices, setting, stiffness);
  const reach = 4 * (Math.abs(sizes.price - leastPrice) + sizes.doubt);
  return [leastPrice - reach, leastPrice + reach];
}

/** A level must fit a frame and the costs' terms, and be worth a few of the finest units that shares can count. */
function finestLevel({ ranges, steepest, loaded }: Setting, width: number, distance: number): number {
  const finestUnit = powerOfTen(-mostDecimalsOf(ranges));
  return Math.max(
    width / MOST_LEVELS,
    steepest / MOST_TERM_LEVELS,
    (TIGHT_GRAIN * Number(loaded.scenario.resolution ?? finestUnit)) / distance,
  );
}

/** `bits` are those of a whole symbol, where the scenario sets them. The level then fills them. */
function levelFor(setting: Setting, choice: Choice, finest: number, bits?: number): number {
  const { loaded, ranges, diameter, span } = setting;
  const { epsilon } = loaded.scenario;
  const filling = bits
    ? shortened((1.25 * widthOf(ranges.prices)) / (2 * topOf(bits)) || finest, Math.ceil)
    : 0;
  if (epsilon === undefined)
    return Math.max(finest, filling || shortened(wantedLevel(setting, choice), Math.floor));
  const levels =
    restLevelsOf(choice.coder, diameter) + (ranges.bounded.costs.every(isQuadratic) ? 0 : TERMS_OFF);
  const perLevel = plannedEpsilon(setting, choice, 1, levels) ?? refuseEpsilon(loaded, ranges);
  return Math.max(filling, shortened(Math.min(epsilon / perLevel, choice.stiffness * span), Math.floor));
}

/** `distance` is how far a share moves, at the least, for each 1 that its gradient moves. */
export function quantizerFor(setting: Setting, choice: Choice, distance: number): Quantizer {
  const { loaded, ranges } = setting;
  const { protocol, channel } = loaded.scenario;
  const { codeBits, linkBand } = choice.coder;
  const whole = withMargin(setting.allPrices, setting, choice.stiffness);
  const needed = neededPrices(setting, choice.stiffness);
  const neededWidth = Math.min(widthOf(whole), widthOf(needed));
  const bits = codeBits ? undefined : channel?.bits;
  const finest = shortened(finestLevel(setting, neededWidth, distance), Math.ceil);
  const q = protocol?.map?.q ?? levelFor(setting, choice, finest, bits);
  const [least, most] = bits
    ? narrowed(whole, 2 * topOf(bits) * q, (ranges.prices[0] + ranges.prices[1]) / 2)
    : narrowed(whole, Math.max(USUAL_LEVELS * q, neededWidth), (needed[0] + needed[1]) / 2);
  const top = Math.min(Math.ceil((most - least) / 2 / q) + 2 + linkBand, bits ? topOf(bits) : Infinity);
  const symbolBits = Math.ceil(Math.log2(2 * top + 1));
  if (symbolBits > MOST_BITS) {
    throw new InputError(
      `${steepestLimit(loaded, ranges)}, and gradients from ${least} to ${most}, in levels of q = ${q}, take ` +
        `${symbolBits} bits; beyond ${MOST_BITS}, a board's integers would overflow. Raise q or ε, or narrow the limits.`,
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
