/** What every planner's quantizer has in common. */
import { InputError } from "../../scenario/input-error.ts";
import type { LoadedScenario } from "../../scenario/scenario.ts";
import type { Coding } from "../maps/curve.ts";
import type { Range } from "../numerics/scale.ts";
import type { Ranges } from "../problem/ranges.ts";
import { leastCurvatureOf } from "./accuracy.ts";

export interface Quantizer {
  q: number;
  /** Gradient bits in a frame, and the largest code that they may hold. */
  bits: number;
  mostCode: number;
  /** Symbols run from −top to top, around the gradient `center`. */
  top: number;
  center: number;
  coding?: Coding;
}

/** A usual frame is one number of at most 48 bits, 10 of them for the sequence. */
export const MOST_BITS = 38;

export const topOf = (bits: number): number => 2 ** (bits - 1) - 1;

/** To two digits, so that a person can type it and a board's slopes stay short fractions. */
export function shortened(value: number, round: (x: number) => number): number {
  const exponent = Math.floor(Math.log10(value)) - 1;
  return Number(`${round(Number((value / 10 ** exponent).toPrecision(12)))}e${exponent}`);
}

export function widthOf([least, most]: Range): number {
  return most - least;
}

export function refuseEpsilon(loaded: LoadedScenario, ranges: Ranges): never {
  const flat = ranges.leastCurvature.findIndex(
    (value, i) => value === leastCurvatureOf(ranges) && ranges.bounded.lower[i] < ranges.bounded.upper[i],
  );
  throw new InputError(
    `${loaded.locate(["epsilon"])}: no ε can be promised, because the cost of ` +
      `"${loaded.scenario.agents[flat].id}" is not strongly convex. Leave it out to aim for a cost ` +
      "within 0.01% of the optimum, or give q or bits.",
  );
}
