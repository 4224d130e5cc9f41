/** What a device is told, where that is not a share: a setpoint among several, or y under a coefficient. */

/** units·10^−decimals, as the nearest float. */
export function amountOf(units: number, decimals: number): number {
  let power = 1;
  for (let i = Math.abs(decimals); i > 0; i--) power *= 10;
  return decimals < 0 ? units * power : units / power;
}

/** units·10^places/divisor, rounded down. Long division keeps it exact, for a divisor below 10^14. */
export function divideDown(units: number, places: number, divisor: number): number {
  let quotient = Math.floor(units / divisor);
  let rest = units - quotient * divisor;
  for (let i = 0; i < places; i++) {
    const digit = Math.floor((rest * 10) / divisor);
    rest = rest * 10 - digit * divisor;
    quotient = quotient * 10 + digit;
  }
  return quotient;
}

/** units·10^−decimals as a plain decimal. Espruino prints a float with too few digits, or with an exponent. */
export function decimalText(units: number, decimals: number): string {
  let whole = Math.abs(units);
  let tail = "";
  // The build knows `decimals`, and drops the branch that is not taken.
  if (decimals > 0) {
    for (let left = decimals; left > 0; left--) {
      if (tail || whole % 10) tail = (whole % 10) + tail;
      whole = Math.floor(whole / 10);
    }
    if (tail) tail = `.${tail}`;
  }
  if (decimals < 0) for (let left = decimals; left < 0 && whole; left++) tail += "0";
  return (units < 0 ? "-" : "") + whole + tail;
}
