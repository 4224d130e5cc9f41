/** A cost that joins its points by straight lines, and goes on straight past the first and the last. */

import { proximalPiecewise } from "../../firmware/optimizer/proximal/piecewise.ts";
import { piecewiseGradient } from "../../firmware/optimizer/v1/costs/piecewise.ts";
import type { Cost } from "../../scenario/scenario.ts";
import { gradientUnits } from "../numerics/scale.ts";
import type { CostKind } from "./kind.ts";

type Piecewise = Extract<Cost, { type: "piecewise" }>;

/** Typed costs are rounded, so a straight line's slopes can fall by this much, relatively. */
const SLOPE_NOISE = 1e-9;

function slopeOf({ points }: Piecewise, segment: number): number {
  const [[x0, y0], [x1, y1]] = [points[segment], points[segment + 1]];
  return (y1 - y0) / (x1 - x0);
}

/** At a kink, the segment to its right. */
function segmentAt({ points }: Piecewise, x: number): number {
  let segment = 0;
  while (segment < points.length - 2 && x >= points[segment + 1][0]) segment++;
  return segment;
}

const gradient = (cost: Piecewise, x: number): number => slopeOf(cost, segmentAt(cost, x));

export const piecewise: CostKind<Piecewise> = {
  hasKinks: (cost) => cost.points.length > 2,
  value(cost, x) {
    const [x0, y0] = cost.points[segmentAt(cost, x)];
    return y0 + gradient(cost, x) * (x - x0);
  },
  gradient,
  curvature: () => [0, 0],
  response(cost, price, lower, upper) {
    const dearer = cost.points.slice(1).findIndex((_, segment) => slopeOf(cost, segment) > price);
    if (dearer <= 0) return dearer === 0 ? lower : upper;
    return Math.max(lower, Math.min(upper, cost.points[dearer][0]));
  },
  flaw(cost) {
    const { points } = cost;
    const back = points.findIndex(([x], i) => i > 0 && !(x > points[i - 1][0]));
    if (back > 0) return `its points must rise in x, but ${points[back][0]} follows ${points[back - 1][0]}`;
    for (let segment = 1; segment < points.length - 1; segment++) {
      const [before, after] = [slopeOf(cost, segment - 1), slopeOf(cost, segment)];
      if (after < before - SLOPE_NOISE * Math.abs(before))
        return `its slope falls from ${before} to ${after} at ${points[segment][0]}`;
    }
    return undefined;
  },
  stretched: (cost, factor) => ({ ...cost, points: cost.points.map(([x, y]) => [x * factor, y]) }),
  terms(cost, scale, originUnits, [lower, upper] = [-Infinity, Infinity]) {
    const slopeUnits = (x: number): number => Math.round(gradientUnits(scale, gradient(cost, x))) + 0;
    // A kink on a limit would double that limit's stiffness.
    const kinks = cost.points.slice(1, -1).flatMap(([x]) => (x > lower && x < upper ? [x] : []));
    const slopes = [lower, ...kinks].map(slopeUnits);
    const mean = Math.min(slopeUnits(originUnits * scale.unit), slopes[kinks.length]);
    const stairs = kinks.flatMap((x, i) => [Math.round(x / scale.unit) + 0, slopes[i + 1]]);
    const terms = [mean, kinks.length, slopes[0], ...stairs];
    return { terms, errorUnits: 1, largest: 2 * Math.max(...terms.map(Math.abs)) };
  },
  part: piecewiseGradient,
  proximalPart: proximalPiecewise,
};
