/**
 * Integer arithmetic on doubles. Each result is exact while its operands stay below 2^53, which the
 * planner proves, and each rounding is odd, so the two ends of a link get equal and opposite results.
 */

/** value / divisor, to the nearest integer; halves go away from zero. The divisor is above zero. */
export function divide(value: number, divisor: number): number {
  const half = Math.floor(divisor / 2);
  return value < 0 ? 0 - Math.floor((half - value) / divisor) : Math.floor((half + value) / divisor);
}

/** value / divisor, toward zero. The divisor is above zero. */
export function truncate(value: number, divisor: number): number {
  return value < 0 ? 0 - Math.floor(-value / divisor) : Math.floor(value / divisor);
}

/** divide(value·rise, run), also where that product is too wide, as long as rise·run is not. */
export function scale(value: number, rise: number, run: number): number {
  const product = value * rise;
  if (Math.abs(product) <= 4503599627370496) return divide(product, run);
  const whole = truncate(value, run);
  return whole * rise + divide((value - whole * run) * rise, run);
}

export function clamp(value: number, least: number, most: number): number {
  return value < least ? least : Math.min(value, most);
}
