/** A cost's gradient as a few knots joined by straight lines. That is exact unless the gradient is curved. */
import type { Cost } from "../../scenario/scenario.ts";
import { shapeOf } from "../costs/table.ts";
import { largest } from "../numerics/aggregates.ts";
import type { Range } from "../numerics/scale.ts";

export type Knot = [units: number, gradient: number];

const MOST_CURVED_KNOTS = 12;
/** No knot lies nearer to a pole than this part of the span. */
const NEAR_POLE = 1 / 1024;

/** Halves the line that would misplace a share the most, until none is off by much of a unit. */
function curvedKnots(gradientAt: (units: number) => number, span: Range): Knot[] {
  const places: number[] = [...span];
  function missUnits(from: number, to: number): number {
    const slope = (gradientAt(to) - gradientAt(from)) / (to - from);
    if (to - from < 2 || !(slope > 0)) return 0;
    const ways = [0.25, 0.5, 0.75].map((part) => part * (to - from));
    return largest(ways.map((way) => Math.abs((gradientAt(from + way) - gradientAt(from)) / slope - way)));
  }
  while (places.length < MOST_CURVED_KNOTS) {
    const misses = places.slice(1).map((to, at) => missUnits(places[at], to));
    const worst = misses.indexOf(largest(misses));
    if (!(misses[worst] > 0.05)) break;
    places.splice(worst + 1, 0, Math.round((places[worst] + places[worst + 1]) / 2));
  }
  return places.map((units) => [units, gradientAt(units)]);
}

/** `span` holds the setpoints that matter, in units of `unit`. */
export function knotsOf(cost: Cost, span: Range, unit: number): Knot[] {
  const shape = shapeOf(cost);
  const gradientAt = (units: number): number => shape.gradient(cost, units * unit);
  const pole = (shape.domain?.(cost)[0] ?? -Infinity) / unit;
  const from = Math.max(span[0], Math.ceil(pole + Math.max(1, span[1] - span[0]) * NEAR_POLE));
  const to = Math.max(span[1], from + 1);
  if (shape.curved) return curvedKnots(gradientAt, [from, to]);
  if (cost.type !== "piecewise") return [from, to].map((units) => [units, gradientAt(units)]);
  const kinks = cost.points.slice(1, -1).map(([x]) => Math.round(x / unit));
  const places = [...new Set([from, ...kinks.filter((units) => units > from && units < to), to])];
  return places.slice(1).flatMap((end, at): Knot[] => {
    const slope = gradientAt((places[at] + end) / 2);
    return [
      [places[at], slope],
      [end, slope],
    ];
  });
}

/** The integers of an offer's curve. A flat stretch is made to rise by 1, so that equals share it. */
export function curveOf(knots: Knot[], priceUnit: number): number[] {
  let price = -Infinity;
  return knots.flatMap(([units, gradient]) => {
    price = Math.max(price + 1, Math.round(gradient / priceUnit));
    return [units + 0, price + 0];
  });
}
