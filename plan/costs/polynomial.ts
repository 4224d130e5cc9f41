/** The costs whose gradient is a polynomial. */

import { ONE } from "../../firmware/optimizer/fractions.ts";
import { LEVEL } from "../../firmware/optimizer/layout.ts";
import { proximalPolynomial } from "../../firmware/optimizer/proximal/polynomial.ts";
import { polynomialGradient } from "../../firmware/optimizer/v1/costs/polynomial.ts";
import type { Cost } from "../../scenario/scenario.ts";
import { sum } from "../numerics/aggregates.ts";
import type { Scale } from "../numerics/scale.ts";
import { responseBySearch, unitsWithin } from "./curved.ts";
import type { CostKind, CostTerms } from "./kind.ts";
import { derivativeOf, recentered, rootBound, turningPlaces, valueAt } from "./powers.ts";

type Polynomial = Extract<Cost, { type: "polynomial" }>;
type Quartic = Extract<Cost, { type: "quartic" }>;

/** A gradient between two shares, as a polynomial in t from −1 to 1. */
export interface Piece {
  leastUnits: number;
  mostUnits: number;
  coefficients: number[];
}

export function termsOfPieces(pieces: Piece[], scale: Scale): CostTerms {
  const found: CostTerms = { terms: [pieces.length], errorUnits: 0, largest: 0 };
  for (const { leastUnits, mostUnits, coefficients } of pieces) {
    const units = coefficients.map(
      (value, power) => Math.round(((value - (power === 0 ? scale.center : 0)) / scale.q) * LEVEL) + 0,
    );
    const size = sum(units.map(Math.abs));
    found.terms.push(leastUnits, mostUnits, units.length, ...units.toReversed());
    // Each power rounds twice, and t is off by up to 2/ONE.
    found.errorUnits = Math.max(found.errorUnits, units.length * (2 + (2 * size) / ONE));
    found.largest = Math.max(found.largest, 2 * size);
  }
  return found;
}

/** A cost that is a polynomial in x − center. */
function inPowers<C>(
  coefficientsOf: (cost: C) => number[],
  centerOf: (cost: C) => number,
): Omit<CostKind<C>, "flaw" | "stretched"> {
  const slopeOf = (cost: C): number[] => derivativeOf(coefficientsOf(cost));
  return {
    curved: true,
    value: (cost, x) => valueAt(coefficientsOf(cost), x - centerOf(cost)),
    gradient: (cost, x) => valueAt(slopeOf(cost), x - centerOf(cost)),
    curvature(cost, lower, upper) {
      const bend = derivativeOf(slopeOf(cost));
      const places = turningPlaces(bend, lower - centerOf(cost), upper - centerOf(cost));
      const values = places.map((x) => Math.max(0, valueAt(bend, x)));
      const most = Math.max(...values);
      // A turn is found only to the last digit, so a zero there shows as a trace.
      const least = Math.min(...values);
      return [least < most * 1e-15 ? 0 : least, most];
    },
    response(cost, price, lower, upper) {
      const [slope, center] = [slopeOf(cost), centerOf(cost)];
      return responseBySearch((x) => valueAt(slope, x - center), price, lower, upper);
    },
    terms(cost, scale, originUnits, range) {
      const [leastUnits, mostUnits] = unitsWithin(scale, originUnits, range);
      const half = ((mostUnits - leastUnits) * scale.unit) / 2;
      const middle = leastUnits * scale.unit + half - centerOf(cost);
      const coefficients = recentered(slopeOf(cost).length > 0 ? slopeOf(cost) : [0], middle, half);
      return termsOfPieces([{ leastUnits, mostUnits, coefficients }], scale);
    },
    part: polynomialGradient,
    proximalPart: proximalPolynomial,
  };
}

export const polynomial: CostKind<Polynomial> = {
  ...inPowers<Polynomial>(
    (cost) => cost.coefficients,
    () => 0,
  ),
  flaw({ coefficients }, lower, upper) {
    const bend = derivativeOf(derivativeOf(coefficients));
    const far = rootBound(bend);
    const [least, most] = [Math.max(lower, Math.min(upper, -far)), Math.min(upper, Math.max(lower, far))];
    const noise = (x: number): number => 1e-12 * valueAt(bend.map(Math.abs), Math.abs(x));
    const bent = turningPlaces(bend, least, most).find((x) => valueAt(bend, x) < -noise(x));
    if (bent === undefined) return undefined;
    const [place, value] = [bent, valueAt(bend, bent)].map((number) => Number(number.toPrecision(4)));
    return `f″ is ${value} at ${place}, and must be 0 or more wherever the share can go`;
  },
  stretched: (cost, factor) => ({
    ...cost,
    coefficients: cost.coefficients.map((coefficient, power) => coefficient / factor ** power),
  }),
};

export const quartic: CostKind<Quartic> = {
  ...inPowers<Quartic>(
    (cost) => [0, 0, 0, 0, cost.weight],
    (cost) => cost.center,
  ),
  flatWidth: (cost, change) => Math.cbrt(change / cost.weight),
  flaw: (cost) => (cost.weight < 0 ? `weight is ${cost.weight}, and must be 0 or more` : undefined),
  stretched: (cost, factor) => ({ ...cost, weight: cost.weight / factor ** 4, center: cost.center * factor }),
};
