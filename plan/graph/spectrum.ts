/** The least nonzero and the greatest eigenvalue of a graph's Laplacian. */

import { bisect } from "../numerics/bisect.ts";
import { Random } from "../numerics/random.ts";
import type { Graph } from "./graph.ts";
import type { Spectrum } from "./topologies.ts";
import { topologies } from "./topologies.ts";

/** Link ends visited in all, which bounds the time; a long, thin graph of that size gets an estimate. */
const MOST_WORK = 1e8;

/** The extreme eigenvalues of a symmetric tridiagonal matrix, by counting negative pivots. */
function extremes(diagonal: number[], beside: number[]): Spectrum {
  const countBelow = (x: number): number => {
    let [count, pivot] = [0, 1];
    for (let i = 0; i < diagonal.length; i++) {
      pivot = diagonal[i] - x - (i > 0 ? beside[i - 1] ** 2 / pivot : 0) || -Number.MIN_VALUE;
      if (pivot < 0) count++;
    }
    return count;
  };
  const bound = Math.max(...diagonal) + 2 * Math.max(0, ...beside);
  return {
    lambda2: bisect(0, bound, (x) => countBelow(x) > 0)[1],
    lambdaN: bisect(0, bound, (x) => countBelow(x) === diagonal.length)[1],
  };
}

/** Scales a vector to length 1 with no part along the all-ones vector, and returns the length it had. */
function normalize(vector: Float64Array): number {
  let [mean, square] = [0, 0];
  for (let i = 0; i < vector.length; i++) mean += vector[i] / vector.length;
  for (let i = 0; i < vector.length; i++) square += (vector[i] - mean) ** 2;
  const length = Math.sqrt(square);
  for (let i = 0; i < vector.length; i++) vector[i] = (vector[i] - mean) / length;
  return length;
}

/** Lanczos iteration, which needs only products with the sparse Laplacian. */
function lanczos({ firstEnd, neighbor, weight }: Graph): Spectrum {
  const count = firstEnd.length - 1;
  const random = new Random(1);
  let vector = Float64Array.from({ length: count }, () => random.next());
  let last = new Float64Array(count);
  normalize(vector);
  const diagonal: number[] = [];
  const beside: number[] = [];
  const steps = Math.min(count - 1, 2000, Math.max(30, MOST_WORK / neighbor.length));
  let found: Spectrum = { lambda2: Infinity, lambdaN: 0 };
  while (diagonal.length < steps) {
    const back = beside.at(-1) ?? 0;
    let along = 0;
    for (let i = 0; i < count; i++) {
      let sum = -back * last[i];
      for (let end = firstEnd[i]; end < firstEnd[i + 1]; end++) {
        sum += weight[end] * (vector[i] - vector[neighbor[end]]);
      }
      last[i] = sum;
      along += sum * vector[i];
    }
    for (let i = 0; i < count; i++) last[i] -= along * vector[i];
    diagonal.push(along);
    beside.push(normalize(last));
    [vector, last] = [last, vector];
    if (!(beside[beside.length - 1] > 1e-10 * diagonal[0])) break;
    if (diagonal.length % 40 === 0) {
      const before = found;
      found = extremes(diagonal, beside);
      if (before.lambda2 < found.lambda2 * (1 + 1e-9) && found.lambdaN < before.lambdaN * (1 + 1e-9)) break;
    }
  }
  return extremes(diagonal, beside);
}

/** Most plans set no integer by it, and on a large graph it takes longer than the run: so it is found when read. */
export function spectrumOf(graph: Graph): Spectrum {
  const count = graph.firstEnd.length - 1;
  if (count === 1) return { lambda2: 0, lambdaN: 0 };
  let known = graph.topology && count > 2 ? topologies[graph.topology].spectrum?.(count) : undefined;
  const found = (): Spectrum => (known ??= lanczos(graph));
  return (
    known ?? {
      get lambda2() {
        return found().lambda2;
      },
      get lambdaN() {
        return found().lambdaN;
      },
    }
  );
}
