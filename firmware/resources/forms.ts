/** Points whose coordinates are fractions of ONE, and the linear and quadratic functions of them. */
import { ONE, times } from "../optimizer/fractions.ts";
import { clamp, scale } from "../optimizer/integer.ts";

/** How an amount in units becomes a coordinate: [origin, reach, rise, run]. */
export type Axis = number[];

/** A point is [ONE, ...coordinates], so that a row's first term is its constant. */
export function pointOf(axes: Axis[], units: number[]): number[] {
  return [ONE].concat(
    axes.map((axis: Axis, k: number) =>
      scale(clamp(units[k] - axis[0], -axis[1], axis[1]), axis[2], axis[3]),
    ),
  );
}

/** A row may leave out the zeros at its end. */
export function dot(row: number[], point: number[]): number {
  let sum = 0;
  for (let k = 0; k < row.length; k++) if (row[k]) sum += times(point[k], row[k]);
  return sum;
}

/** g(p) = row₀·p + Σ p_k·(row_k·p), with rows 1 and up symmetric. A linear function has row 0 alone. */
export type Form = number[][];

/** [g, ∂g/∂p₁, ∂g/∂p₂, …] */
export function evaluate(form: Form, point: number[]): number[] {
  const result = [dot(form[0], point)];
  for (let k = 1; k < point.length; k++) {
    const bend = k < form.length ? dot(form[k], point) : 0;
    if (bend) result[0] += times(point[k], bend);
    result.push((form[0][k] || 0) + 2 * bend);
  }
  return result;
}
