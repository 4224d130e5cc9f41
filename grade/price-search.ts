/** Finds where a rising function of the price crosses zero, in few calls, since each is a pass over a fleet. */

type Point = [price: number, excess: number];

/** The search ends when the two prices differ by about this part of themselves. */
const FINEST = 2 ** -51;
/** No price is sought nearer to zero than the first, or further than the second. */
export const [TINY, HUGE] = [1e-300, 1e300];

/** Two prices on either side of the crossing and within a factor of 4; or one twice, where the range ends. */
function bracket(at: (price: number) => Point, guess: number): [Point, Point] {
  const isEnoughAtZero = at(0)[1] >= 0;
  let inner: Point | undefined;
  let outer: Point | undefined;
  let size = Math.max(TINY, Math.min(HUGE, guess));
  for (let factor = 4; ; factor *= factor) {
    const point = at(isEnoughAtZero ? -size : size);
    if (point[1] >= 0 === isEnoughAtZero) inner = point;
    else outer = point;
    if (inner && outer) {
      if (outer[0] / inner[0] <= 4) return [inner, outer];
      size = Math.sqrt(Math.abs(inner[0])) * Math.sqrt(Math.abs(outer[0]));
    } else if (size === (inner ? HUGE : TINY)) return [point, point];
    else size = inner ? Math.min(HUGE, size * factor) : Math.max(TINY, size / factor);
  }
}

/**
 * Calls `excessAt` ever closer to the least price at which it is 0 or more, each time between the nearest calls
 * on either side. `guess` is the size that this price may have.
 *
 * This is Chandrupatla's method: inverse quadratic interpolation where the last three points allow it, and
 * otherwise bisection, as at the jump that a linear cost makes.
 */
export function closeIn(excessAt: (price: number) => number, guess: number): void {
  const at = (price: number): Point => [price, excessAt(price)];
  let [[a, fa], [b, fb]] = bracket(at, guess);
  for (let part = 0.5; Math.abs(b - a) > 2 * FINEST * Math.abs(a); ) {
    const edge = (FINEST * Math.abs(a)) / Math.abs(b - a);
    const next = at(a + (b - a) * Math.max(edge, Math.min(1 - edge, part)));
    // a is the newest point, b lies across the crossing from it, and c is the one just dropped.
    let [c, fc] = [a, fa];
    if (next[1] >= 0 !== fa >= 0) [c, fc, b, fb] = [b, fb, a, fa];
    [a, fa] = next;
    const [along, up] = [(a - b) / (c - b), (fa - fb) / (fc - fb)];
    const isSmooth = up ** 2 < along && (1 - up) ** 2 < 1 - along;
    part = isSmooth
      ? (fa / (fb - fa)) * (fc / (fb - fc)) + ((c - a) / (b - a)) * (fa / (fc - fa)) * (fb / (fc - fb))
      : 0.5;
  }
}
