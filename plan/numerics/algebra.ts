/** Dense algebra for one agent's few variables. Only +, ×, ÷ and √ are used, so every host makes the same plan. */

export type Vector = number[];
export type Matrix = number[][];

export const inner = (one: Vector, other: Vector): number => one.reduce((all, v, k) => all + v * other[k], 0);
export const scaled = (values: Vector, factor: number): Vector => values.map((value) => value * factor);
/** one + factor·other */
export const plus = (one: Vector, other: Vector, factor = 1): Vector =>
  one.map((v, k) => v + factor * other[k]);
export const apply = (matrix: Matrix, vector: Vector): Vector => matrix.map((row) => inner(row, vector));
export const transposed = (matrix: Matrix): Matrix => matrix[0].map((_, k) => matrix.map((row) => row[k]));
export const diagonal = (values: Vector): Matrix =>
  values.map((v, k) => values.map((_, l) => (k === l ? v : 0)));

export function product(one: Matrix, other: Matrix): Matrix {
  const columns = transposed(other);
  return one.map((row) => apply(columns, row));
}

/** The eigenvalues of a symmetric matrix, largest first, each with its unit vector. By Jacobi's rotations. */
export function eigenpairs(matrix: Matrix): { value: number; vector: Vector }[] {
  const rest = matrix.map((row) => [...row]);
  const vectors = diagonal(matrix.map(() => 1));
  for (let sweep = 0, turned = true; turned && sweep < 60; sweep++) {
    turned = false;
    for (let k = 0; k < rest.length; k++) {
      for (let l = 0; l < k; l++) {
        if (Math.abs(rest[k][l]) <= 1e-17 * (Math.abs(rest[k][k]) + Math.abs(rest[l][l]))) continue;
        const cotangent = (rest[l][l] - rest[k][k]) / (2 * rest[k][l]);
        const tangent =
          (cotangent < 0 ? -1 : 1) / (Math.abs(cotangent) + Math.sqrt(cotangent * cotangent + 1));
        const cosine = 1 / Math.sqrt(tangent * tangent + 1);
        const turn = (x: number, y: number): Vector => [
          cosine * (x - tangent * y),
          cosine * (y + tangent * x),
        ];
        for (const row of rest) [row[k], row[l]] = turn(row[k], row[l]);
        for (const rows of [rest, vectors]) {
          for (const j of rows.keys()) [rows[k][j], rows[l][j]] = turn(rows[k][j], rows[l][j]);
        }
        rest[k][l] = rest[l][k] = 0;
        turned = true;
      }
    }
  }
  return vectors
    .map((vector, k) => ({ value: rest[k][k], vector }))
    .sort((one, other) => other.value - one.value);
}

/** Factors a positive definite matrix (Cholesky), and returns the function that solves matrix·x = right. */
export function solverOf(matrix: Matrix): (right: Vector) => Vector {
  const lower: Matrix = [];
  for (const [k, row] of matrix.entries()) {
    const next: Vector = [];
    for (let l = 0; l < k; l++) next.push((row[l] - inner(next, lower[l])) / lower[l][l]);
    // Rounding can use up a pivot. A large one stands in, which leaves that direction alone.
    const pivot = row[k] - inner(next, next);
    lower.push([...next, pivot > 1e-15 * row[k] ? Math.sqrt(pivot) : 1e64]);
  }
  return (right) => {
    const x: Vector = [];
    for (const [k, row] of lower.entries()) x.push((right[k] - inner(x, row)) / row[k]);
    for (let k = x.length - 1; k >= 0; k--) {
      x[k] /= lower[k][k];
      for (let l = 0; l < k; l++) x[l] -= lower[k][l] * x[k];
    }
    return x;
  };
}
