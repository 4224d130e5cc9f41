import { EXACT } from "./scale.ts";

/**
 * The closest continued-fraction convergent of a value ≥ 0 by which the firmware's `scale` can multiply any
 * integer up to `reach`. Slopes from short decimals come out exact.
 */
export function ratioOf(value: number, reach: number): [rise: number, run: number] {
  let [rise, run, lastRise, lastRun] = [Math.floor(value), 1, 1, 0];
  let rest = value - rise;
  while (Math.abs(rise / run - value) > value * 2 ** -50) {
    const whole = Math.floor(1 / rest);
    const [nextRise, nextRun] = [whole * rise + lastRise, whole * run + lastRun];
    if (!(nextRise * Math.min(nextRun, reach) <= EXACT && nextRun <= EXACT)) break;
    [rise, run, lastRise, lastRun] = [nextRise, nextRun, rise, run];
    rest = 1 / rest - whole;
  }
  return [rise, run];
}
