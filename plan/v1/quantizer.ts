/** The level q, the number of bits and the range, from whichever of ε, q and bits the user gave. */

import { ROOM_CODES } from "../../firmware/optimizer/laws/room.ts";
import { InputError } from "../../scenario/input-error.ts";
import type { LoadedScenario, Scenario } from "../../scenario/scenario.ts";
import type { Curve } from "../maps/curve.ts";
import { mapKindOf } from "../maps/table.ts";
import { largest } from "../numerics/aggregates.ts";
import type { Range } from "../numerics/scale.ts";
import type { Ranges } from "../problem/ranges.ts";
import { REST_LEVELS } from "../tuning/accuracy.ts";
import { steepestLimit } from "../tuning/culprits.ts";
import { MOST_BITS, type Quantizer, refuseEpsilon, shortened, topOf, widthOf } from "../tuning/quantizer.ts";
import type { Steps } from "../tuning/steps.ts";
import { isStairless, mostDecimalsOf, TIGHT_GRAIN } from "../tuning/units.ts";
import { epsilonOf, meetsDefault } from "./accuracy.ts";

/** Where the optimal cost may be zero, no q is fine enough for a relative aim; the default stops here. */
const MOST_DEFAULT_BITS = 32;

/** A map without stairs gets levels at least this fine. */
const STAIRLESS_BITS = 22;

function levelFor(
  loaded: LoadedScenario,
  ranges: Ranges,
  stiffness: number,
  costScale: number,
  { bits, finest, distance }: { bits?: number; finest: number; distance: number },
): number {
  const { epsilon, resolution } = loaded.scenario;
  const spread = widthOf(ranges.prices) || stiffness * ranges.span;
  const fillingBits = bits && shortened(spread / (2 * topOf(bits) - 1), Math.ceil);
  if (epsilon !== undefined) {
    const perLevel =
      epsilonOf(ranges, 1, stiffness, ranges.limited, REST_LEVELS) ?? refuseEpsilon(loaded, ranges);
    return Math.max(shortened(Math.min(epsilon / perLevel, spread), Math.floor), fillingBits ?? 0);
  }
  if (fillingBits) return fillingBits;
  let q = 10 ** Math.floor(Math.log10(spread / 100));
  while (q / 2 > finest && !meetsDefault(ranges, q, stiffness, costScale)) q /= 2;
  q = shortened(q, Math.floor);
  const stairless = isStairless(loaded.scenario);
  const levelAt = (unit: number): number =>
    shortened(Math.max(finest, (TIGHT_GRAIN * unit) / distance), Math.ceil);
  if (resolution !== undefined) return Math.max(levelAt(Number(resolution)), stairless ? 0 : q);
  if (!stairless) return q;
  const fine = Math.min(q, widthOf(ranges.gradients) / 2 ** STAIRLESS_BITS || q);
  const decimals = Math.ceil(Math.log10(TIGHT_GRAIN / (fine * distance)));
  return Math.min(q, levelAt(10 ** -decimals));
}

/** Under a barrier, each frame also says how much room its sender has. */
function roomCodesOf({ protocol }: Scenario): number {
  return protocol?.limits?.type === "barrier" ? ROOM_CODES : 1;
}

/** The bits that the channel leaves for the gradient, if it says. */
export function gradientBitsOf({ scenario, locate }: LoadedScenario): number | undefined {
  const { channel, protocol } = scenario;
  if (channel?.bits === undefined) return undefined;
  const roomBits = Math.log2(roomCodesOf(scenario));
  const least = roomBits + (protocol?.map?.type === "single-bit" && protocol.law !== "node" ? 1 : 2);
  if (channel.bits >= least || mapKindOf(scenario).codeBits) return channel.bits - roomBits;
  throw new InputError(
    `${locate(["channel", "bits"])}: bits (${channel.bits}) must be at least ${least}` +
      (roomBits
        ? `, since a barrier takes ${roomBits} of them.`
        : ". Only the single-bit map under the link law needs fewer."),
  );
}

/** `distance` is how far a share moves, at the least, for each 1 that its gradient moves.
 * A level that is chosen here is multiplied by `coarser`. */
export function quantizerOf(
  loaded: LoadedScenario,
  stated: Ranges,
  { steps, distance, coarser }: { steps: Steps; distance: number; coarser: number },
  costScale: number,
  curve?: Curve,
): Quantizer {
  const { scenario } = loaded;
  const aroundZero = ([least, most]: Range): Range => [Math.min(least, -most), Math.max(-least, most)];
  const ranges = curve?.centered
    ? { ...stated, prices: aroundZero(stated.prices), gradients: aroundZero(stated.gradients) }
    : stated;
  const channelBits = gradientBitsOf(loaded);
  const codeBits = mapKindOf(scenario).codeBits?.(channelBits);
  const symbolBits = codeBits === undefined && !curve?.shortCodes ? channelBits : undefined;
  const roomCodes = roomCodesOf(scenario);
  const mostBits = MOST_BITS - (curve?.shortCodes ? 0 : Math.log2(roomCodes));
  const transfer = 8 * widthOf(ranges.gradients) * largest(steps.linkSteps, 0);
  // A level must fit a frame, and be worth a few of the finest units that shares can be counted in.
  const finestIn = (bits: number): number =>
    Math.max(
      widthOf(ranges.gradients) / 2 ** Math.min(bits, mostBits - 2),
      (TIGHT_GRAIN * 10 ** -mostDecimalsOf(ranges, transfer)) / distance,
    );
  const choose = (): number =>
    coarser *
    levelFor(loaded, ranges, steps.stiffness, costScale, {
      bits: symbolBits,
      distance,
      finest: finestIn(curve?.mostDefaultBits ?? MOST_DEFAULT_BITS),
    });
  const wanted = curve?.hasOwnQ ? choose() : (scenario.protocol?.map?.q ?? choose());
  const q = curve?.level?.(wanted, symbolBits ? wanted : finestIn(MOST_DEFAULT_BITS + 2)) ?? wanted;
  const [least, most] = ranges.gradients;
  // A limit's push overshoots on its way to the price.
  const width = widthOf(ranges.gradients) * (ranges.limited > 0 ? 2 : 1.25) + 8 * q;
  const bits = symbolBits ?? Math.ceil(Math.log2(width / q + 2));
  if (!(bits <= mostBits && bits >= 2)) {
    throw new InputError(
      `${steepestLimit(loaded, ranges)}, and gradients from ${least} to ${most}, in levels of q = ${q}, take ${bits} bits; ` +
        `a frame holds 2 to ${mostBits}, or the integers would overflow. Raise q or ε, or narrow the limits.`,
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
  const shortBits = Math.min(channelBits ?? Infinity, MOST_BITS - Math.log2(roomCodes));
  const coding = curve?.coding({ level: q, top, wanted, bits: shortBits });
  const codes =
    roomCodes * (codeBits === undefined ? (coding?.codes?.mostCode ?? 2 * top) + 1 : 2 ** codeBits);
  return {
    q,
    bits: Math.ceil(Math.log2(codes)),
    mostCode: codes - 1,
    top,
    center: Math.round(center / q) * q,
    coding,
  };
}
