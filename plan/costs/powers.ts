/** Polynomials as lists of coefficients, lowest power first. */
import { bisect } from "../numerics/bisect.ts";

export function valueAt(coefficients: number[], x: number): number {
  return coefficients.reduceRight((sum, coefficient) => sum * x + coefficient, 0);
}

export function derivativeOf(coefficients: number[]): number[] {
  return coefficients.slice(1).map((coefficient, power) => coefficient * (power + 1));
}

/** The coefficients in t of p(middle + half·t). */
export function recentered(coefficients: number[], middle: number, half: number): number[] {
  return coefficients.reduceRight<number[]>(
    (inner, coefficient) =>
      inner
        .concat(0)
        .map((value, power) => value * middle + (power > 0 ? inner[power - 1] * half : coefficient)),
    [],
  );
}

/** The ends of a finite range and, in order between them, every place where the polynomial turns. */
export function turningPlaces(coefficients: number[], lower: number, upper: number): number[] {
  if (coefficients.length <= 2) return [lower, upper];
  const slope = derivativeOf(coefficients);
  const edges = turningPlaces(slope, lower, upper);
  const turns = edges.slice(1).flatMap((high, i) => {
    const rises = valueAt(slope, high) > 0;
    if (valueAt(slope, edges[i]) > 0 === rises) return [];
    return bisect(edges[i], high, (x) => valueAt(slope, x) > 0 === rises)[1];
  });
  return [lower, ...turns, upper];
}

/** Beyond this distance from zero the polynomial keeps its sign (Cauchy's bound). */
export function rootBound(coefficients: number[]): number {
  const leading = coefficients.findLast((coefficient) => coefficient !== 0) ?? 1;
  return 1 + Math.max(0, ...coefficients.map((coefficient) => Math.abs(coefficient / leading)));
}
