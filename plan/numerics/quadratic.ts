/** Quadratic functions of several variables, which costs and constraints both are. */

import { sum } from "./aggregates.ts";
import {
  apply,
  diagonal,
  eigenpairs,
  inner,
  type Matrix,
  plus,
  product,
  scaled,
  transposed,
  type Vector,
} from "./algebra.ts";

/** yᵀ·a·y + b·y + c, with `a` symmetric. */
export interface Quadratic {
  a: Matrix;
  b: Vector;
  c: number;
}

export function linear(b: Vector, c: number): Quadratic {
  return { a: diagonal(scaled(b, 0)), b, c };
}

export function valueAt({ a, b, c }: Quadratic, y: Vector): number {
  return inner(plus(b, apply(a, y)), y) + c;
}

export function gradientAt({ a, b }: Quadratic, y: Vector): Vector {
  return plus(b, apply(a, y), 2);
}

export function isCurved({ a }: Quadratic): boolean {
  return a.some((row) => row.some((entry) => entry !== 0));
}

export function multiplied({ a, b, c }: Quadratic, factor: number): Quadratic {
  return { a: a.map((row) => scaled(row, factor)), b: scaled(b, factor), c: c * factor };
}

/** The same function of w, where y = origin + map·w. */
export function substituted(f: Quadratic, origin: Vector, map: Matrix): Quadratic {
  const back = transposed(map);
  return {
    a: product(back, product(f.a, map)),
    b: apply(back, gradientAt(f, origin)),
    c: valueAt(f, origin),
  };
}

/** Bounds each |∂f/∂y_k|, for y within `reach` of 0. */
export function slopeBounds({ a, b }: Quadratic, reach: Vector): Vector {
  return b.map((slope, k) => Math.abs(slope) + 2 * inner(a[k].map(Math.abs), reach));
}

/** Bounds |f(y) − f(0)|, for y within `reach` of 0. */
export function swingOf({ a, b }: Quadratic, reach: Vector): number {
  return sum(b.map((slope, k) => (Math.abs(slope) + inner(a[k].map(Math.abs), reach)) * reach[k]));
}

/** The test is made with 1 on the diagonal, so that it does not depend on the variables' units. */
export function isConvex({ a }: Quadratic): boolean {
  if (a.some((row, k) => row[k] < 0 || (row[k] === 0 && row.some((entry) => entry !== 0)))) return false;
  const even = diagonal(a.map((row, k) => (row[k] > 0 ? 1 / Math.sqrt(row[k]) : 0)));
  return eigenpairs(product(even, product(a, even))).every(({ value }) => value > -1e-12);
}

/** Bounds ‖∇g‖₂ from below where g = 0, within `reach` of 0. It is 0 if g ≤ 0 has no inside. */
export function leastSlopeAtEdge(g: Quadratic, reach: Vector): number {
  const pairs = eigenpairs(g.a);
  const curved = pairs.filter(({ value }) => value > 1e-12 * pairs[0].value);
  // g is an ellipsoid's equation in the curved directions, plus a tilt in the flat ones.
  let [tilt, depth] = [g.b, -g.c];
  for (const { value, vector } of curved) {
    const along = inner(vector, g.b);
    tilt = plus(tilt, vector, -along);
    depth += (along * along) / (4 * value);
  }
  depth -= inner(tilt.map(Math.abs), reach);
  return Math.sqrt(inner(tilt, tilt) + 4 * (curved.at(-1)?.value ?? 0) * Math.max(0, depth));
}
