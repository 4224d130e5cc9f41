/**
 * The last continued-fraction convergent of a value ≥ 0 whose rise and run stay within bounds.
 * Slopes from short decimals come out exact.
 */
export function ratioOf(value: number, mostRise: number, mostRun = 2 ** 50): [rise: number, run: number] {
  let [rise, run, lastRise, lastRun] = [Math.floor(value), 1, 1, 0];
  let rest = value - rise;
  while (Math.abs(rise / run - value) > value * 2 ** -50) {
    const whole = Math.floor(1 / rest);
    const [nextRise, nextRun] = [whole * rise + lastRise, whole * run + lastRun];
    if (!(nextRise <= mostRise && nextRun <= mostRun)) break;
    [rise, run, lastRise, lastRun] = [nextRise, nextRun, rise, run];
    rest = 1 / rest - whole;
  }
  return [rise, run];
}
