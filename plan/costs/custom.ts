/**
 * A gradient that the user wrote. Floating point differs between Node and a board, so the code runs only here,
 * and the agents get polynomial pieces that follow it to a small part of a level.
 */

import { LEVEL } from "../../firmware/optimizer/layout.ts";
import { proximalPolynomial } from "../../firmware/optimizer/proximal/polynomial.ts";
import { polynomialGradient } from "../../firmware/optimizer/v1/costs/polynomial.ts";
import type { Cost } from "../../scenario/scenario.ts";
import type { Scale } from "../numerics/scale.ts";
import { responseBySearch, unitsWithin } from "./curved.ts";
import { callGradient, isLoaded } from "./custom-code.ts";
import type { CostKind } from "./kind.ts";
import { type Piece, termsOfPieces } from "./polynomial.ts";
import { valueAt } from "./powers.ts";

type Custom = Extract<Cost, { type: "custom" }>;

/** Places at which a range is looked at. */
const SAMPLES = 512;
const ORDERS = [2, 4, 7, 10];
const MOST_PIECES = 64;
/** The wanted distance of a piece from the user's gradient, in levels. */
const FIT_LEVELS = 0.05;

function gradient({ file, parameters, stretch = 1, range = [0, 0] }: Custom, x: number): number {
  return callGradient(file, Math.max(range[0], Math.min(range[1], x)) / stretch, parameters) / stretch;
}

function samplesOf(cost: Custom, lower: number, upper: number): number[] {
  return Array.from({ length: SAMPLES + 1 }, (_, i) =>
    gradient(cost, lower + ((upper - lower) * i) / SAMPLES),
  );
}

/** By Simpson's rule. */
function integral(cost: Custom, lower: number, upper: number): number {
  const weightAt = (i: number): number => (i % SAMPLES === 0 ? 1 : i % 2 === 1 ? 4 : 2);
  const sum = samplesOf(cost, lower, upper).reduce((all, value, i) => all + weightAt(i) * value, 0);
  return (sum * (upper - lower)) / (3 * SAMPLES);
}

/** The polynomial through a function's values at the Chebyshev points of −1 to 1. */
function interpolate(at: (t: number) => number, order: number): number[] {
  const angles = Array.from({ length: order }, (_, i) => (Math.PI * (i + 0.5)) / order);
  const values = angles.map((angle) => at(Math.cos(angle)));
  const coefficients: number[] = Array(order).fill(0);
  // T₋₁ = T₁ = t starts the recurrence.
  let [before, chebyshev] = [[0, 1], [1]];
  for (let k = 0; k < order; k++) {
    const sum = values.reduce((all, value, i) => all + value * Math.cos(k * angles[i]), 0);
    for (const [power, value] of chebyshev.entries())
      coefficients[power] += (value * sum * (k ? 2 : 1)) / order;
    const next = [0, ...chebyshev].map((value, power) => 2 * value - (before[power] ?? 0));
    [before, chebyshev] = [chebyshev, next];
  }
  return coefficients;
}

function fitted(cost: Custom, scale: Scale, leastUnits: number, mostUnits: number): Piece & { off: number } {
  const at = (t: number): number =>
    gradient(cost, (leastUnits + ((mostUnits - leastUnits) * (t + 1)) / 2) * scale.unit);
  const wanted = samplesOf(cost, leastUnits * scale.unit, mostUnits * scale.unit);
  const tries = ORDERS.map((order) => {
    const coefficients = interpolate(at, order);
    const misses = wanted.map((value, i) => Math.abs(value - valueAt(coefficients, (2 * i) / SAMPLES - 1)));
    return { leastUnits, mostUnits, coefficients, off: Math.max(...misses) / scale.q };
  });
  return tries.find(({ off }) => off <= FIT_LEVELS) ?? tries[tries.length - 1];
}

export const custom: CostKind<Custom> = {
  curved: true,
  value(cost, x) {
    const [least, most] = cost.range ?? [0, 0];
    const within = Math.max(least, Math.min(most, x));
    return integral(cost, least, within) + gradient(cost, x) * (x - within);
  },
  gradient,
  curvature(cost, lower, upper) {
    if (lower === upper) return [0, 0];
    const values = samplesOf(cost, lower, upper);
    const slopes = values.slice(1).map((value, i) => ((value - values[i]) * SAMPLES) / (upper - lower));
    // f″ may pass a sampled slope by about as much as that differs from the next.
    const doubt = (i: number): number => Math.abs(slopes[i] - slopes[i === 0 ? 1 : i - 1]);
    const least = Math.min(...slopes.map((slope, i) => slope - doubt(i)));
    return [Math.max(0, least), Math.max(...slopes.map((slope, i) => slope + doubt(i)))];
  },
  response: (cost, price, lower, upper) => responseBySearch((x) => gradient(cost, x), price, lower, upper),
  flaw(cost) {
    if (!cost.range || !isLoaded(cost.file))
      return "that can be checked only for a custom cost in the scenario";
    const [least, most] = cost.range;
    const values = samplesOf(cost, least, most);
    const noise = 1e-12 * Math.max(...values.map(Math.abs));
    const fall = values.findIndex((value, i) => i > 0 && value < values[i - 1] - noise);
    const place = (least + ((most - least) * fall) / SAMPLES) / (cost.stretch ?? 1);
    return fall < 0 ? undefined : `its gradient falls near ${Number(place.toPrecision(4))}`;
  },
  stretched: (cost, factor) => ({ ...cost, stretch: factor }),
  terms(cost, scale, originUnits) {
    const pieces = [fitted(cost, scale, ...unitsWithin(scale, originUnits, cost.range))];
    const worst = (): number => Math.max(...pieces.map(({ off }) => off));
    while (worst() > FIT_LEVELS && pieces.length < MOST_PIECES) {
      const at = pieces.map(({ off }) => off).indexOf(worst());
      const { leastUnits, mostUnits } = pieces[at];
      const middle = Math.floor((leastUnits + mostUnits) / 2);
      if (middle === leastUnits) break;
      pieces.splice(at, 1, fitted(cost, scale, leastUnits, middle), fitted(cost, scale, middle, mostUnits));
    }
    const found = termsOfPieces(pieces, scale);
    return { ...found, errorUnits: found.errorUnits + worst() * LEVEL };
  },
  part: polynomialGradient,
  proximalPart: proximalPolynomial,
};
