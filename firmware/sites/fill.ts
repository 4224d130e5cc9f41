/**
 * Shares an amount among devices that are on, at one marginal cost and then in whole steps.
 * Only + − × ÷ and floor are used, which give the same doubles on every board.
 */

/** A device while an allocation is worked out. All amounts are in units. */
export interface Taker {
  /** Its place among the offers. */
  place: number;
  /** The least and the most that it takes when it is on. */
  low: number;
  high: number;
  step: number;
  /** Knots (units, marginal cost). The first and the last line go on for ever. */
  curve: number[];
  isOn: boolean;
  /** What each unit costs, on average, between off and just on. */
  chord: number;
}

/** The marginal cost at some units (`axis` 0), or the units at a marginal cost (`axis` 1). */
export function along(curve: number[], value: number, axis: number): number {
  let from = axis;
  while (from + 4 < curve.length && curve[from + 2] < value) from += 2;
  const to = from + 1 - 2 * axis;
  return curve[to] + ((curve[to + 2] - curve[to]) * (value - curve[from])) / (curve[from + 2] - curve[from]);
}

/** What a device that is on would take at a price, were there no steps. */
export function wanted(taker: Taker, price: number): number {
  return Math.max(taker.low, Math.min(taker.high, along(taker.curve, price, 1)));
}

/** The place of the first of the least. The search is native: a loop costs a board a hundred times more. */
export function placeOfLeast(keys: number[]): number {
  return keys.indexOf(Math.min.apply(Math, keys));
}

/** Each taker's setpoint. `room` covers their lows, and no taker has room for a step of what is left. */
export function fill(takers: Taker[], room: number): number[] {
  // Between two neighbors among these prices, all that is wanted is linear in the price.
  let prices: number[] = [];
  let least = Infinity;
  let most = -Infinity;
  let belowSum = 0;
  let aboveSum = 0;
  let below: number[] = [];
  let above: number[] = [];
  let lastKind = "";
  takers.forEach((taker) => {
    const curve = taker.curve;
    // A run of equal devices is the usual site.
    const kind = [taker.low, taker.high, curve].join();
    if (kind !== lastKind) {
      const first = along(curve, taker.low, 0);
      const last = along(curve, taker.high, 0);
      least = Math.min(least, first);
      most = Math.max(most, last);
      prices.push(first, last);
      for (let at = 3; at + 2 < curve.length; at += 2) prices.push(curve[at]);
    }
    lastKind = kind;
    below.push(taker.low);
    above.push(taker.high);
    belowSum += taker.low;
    aboveSum += taker.high;
  });
  if (aboveSum <= room) return above;
  // At the least and the greatest, the lows and the highs are wanted.
  prices = prices.filter((price) => price > least && price < most);
  while (prices.length) {
    const price = prices[prices.length >> 1];
    let sum = 0;
    const amounts = takers.map((taker) => {
      const units = wanted(taker, price);
      sum += units;
      return units;
    });
    if (sum > room) {
      above = amounts;
      aboveSum = sum;
    } else {
      below = amounts;
      belowSum = sum;
    }
    prices = prices.filter((other) => (sum > room ? other < price : other > price));
  }

  const part = (room - belowSum) / (aboveSum - belowSum);
  let left = room;
  const nextPrices: number[] = [];
  const setpoints = takers.map((taker, i) => {
    const units = Math.floor((below[i] + (above[i] - below[i]) * part) / taker.step) * taker.step;
    left -= units;
    nextPrices.push(along(taker.curve, units + taker.step / 2, 0));
    return units;
  });
  // What rounding left goes to the cheapest next step. Fine steps go many at a time.
  while (left > 0) {
    const i = placeOfLeast(nextPrices);
    if (nextPrices[i] === Infinity) break;
    const taker = takers[i];
    const step = taker.step;
    const more = Math.min(taker.high - setpoints[i], (Math.floor(left / takers.length / step) || 1) * step);
    if (more && more <= left) {
      setpoints[i] += more;
      left -= more;
      nextPrices[i] = along(taker.curve, setpoints[i] + step / 2, 0);
    } else nextPrices[i] = Infinity;
  }
  return setpoints;
}
