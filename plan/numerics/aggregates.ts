/** Folds of a list of any length. Spreading one into `Math.max` overflows the stack on a large fleet. */

export function sum(values: ArrayLike<number>): number {
  let all = 0;
  for (let i = 0; i < values.length; i++) all += values[i];
  return all;
}

export function largest(values: ArrayLike<number>, atLeast = -Infinity): number {
  let most = atLeast;
  for (let i = 0; i < values.length; i++) most = Math.max(most, values[i]);
  return most;
}

export function smallest(values: ArrayLike<number>, atMost = Infinity): number {
  let least = atMost;
  for (let i = 0; i < values.length; i++) least = Math.min(least, values[i]);
  return least;
}

/** Of an even count, the upper one. */
export function median(values: Float64Array): number {
  return values.toSorted()[values.length >> 1];
}
