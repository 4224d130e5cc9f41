/** The optimum of a scenario object, from the formulas in docs/scenario.md. It imports nothing of the product. */

/** No share or price is sought further out. */
const FAR = 1e40;

/** The segment that holds x, as its first point and its slope. */
function segment(points, x) {
  const from = Math.max(
    0,
    points.slice(0, -1).findLastIndex(([at]) => at <= x),
  );
  const [[x0, y0], [x1, y1]] = points.slice(from, from + 2);
  return { x0, y0, slope: (y1 - y0) / (x1 - x0) };
}

/** A cost and its slope to the right, as functions of the share. */
function formulasOf(cost) {
  const { a = 0, b = 0, c = 0, capacity, workload = 0, occupied = 0, weight, center = 0, offset = 0 } = cost;
  switch (cost.type) {
    case "quadratic":
      return [(x) => a * x * x + b * x + c, (x) => 2 * a * x + b];
    case "cpu":
      return [
        (x) => (capacity * x - workload - occupied) ** 2 / (2 * capacity),
        (x) => capacity * x - workload - occupied,
      ];
    case "quartic":
      return [
        (x) => weight * (x - center) ** 4,
        (x) => 4 * weight * (x - center) * (x - center) * (x - center),
      ];
    case "polynomial":
      return [
        (x) => cost.coefficients.reduce((sum, term, k) => sum + term * x ** k, 0),
        (x) => cost.coefficients.reduceRight((sum, term, k) => (k > 0 ? sum * x + k * term : sum), 0),
      ];
    case "log":
      return [
        (x) => -weight * Math.log(x + offset),
        (x) => (x > -offset ? -weight / (x + offset) : -Infinity),
      ];
    case "piecewise": {
      const slopes = cost.points.slice(0, -1).map(([x]) => segment(cost.points, x).slope);
      const value = (x) => {
        const { x0, y0, slope } = segment(cost.points, x);
        return y0 + slope * (x - x0);
      };
      return [value, (x) => slopes.findLast((_, k) => k === 0 || cost.points[k][0] <= x)];
    }
    default:
      throw new Error(`The answer key has no formula for a ${cost.type} cost.`);
  }
}

/** Two neighboring numbers between which a rising test turns true. It halves the digits first, then the gap. */
function crossing(low, high, isPast) {
  for (;;) {
    const wide = Math.asinh(high * 1e30) - Math.asinh(low * 1e30) > 1;
    const middle = wide
      ? Math.sinh((Math.asinh(low * 1e30) + Math.asinh(high * 1e30)) / 2) / 1e30
      : (low + high) / 2;
    if (middle <= low || middle >= high || high - low < 1e-30) return [low, high];
    if (isPast(middle)) high = middle;
    else low = middle;
  }
}

const sum = (values) => values.reduce((all, value) => all + value, 0);

/** What the agents' costs add up to at these shares. */
export function costOf({ agents }, shares) {
  return sum(agents.map(({ cost }, i) => formulasOf(cost)[0](Number(shares[i]))));
}

/** The least cost, shares that reach it, and their price. The scenario must have a finite optimum. */
export function answerKey(scenario) {
  const total = Number(scenario.total);
  const slopes = scenario.agents.map(({ cost }) => formulasOf(cost)[1]);
  const wishesAt = (price, least, most) =>
    slopes.map((slope, i) => {
      if (slope(least[i]) > price) return least[i];
      if (slope(most[i]) <= price) return most[i];
      return crossing(least[i], most[i], (x) => slope(x) > price)[1];
    });

  // Each wish lies between those at the two prices that hold the optimum, so the searches shorten as they go.
  let least = scenario.agents.map(({ min }) => Number(min ?? -FAR));
  let most = scenario.agents.map(({ max }) => Number(max ?? FAR));
  const [, price] = crossing(-FAR, FAR, (tried) => {
    const wishes = wishesAt(tried, least, most);
    const isEnough = sum(wishes) >= total;
    if (isEnough) most = wishes;
    else least = wishes;
    return isEnough;
  });

  // Whoever is indifferent at that price takes what is left, in the file's order.
  const shares = least.map((low, i) => Math.max(low, Math.min(most[i], 0)));
  for (const i of shares.keys())
    shares[i] = Math.max(least[i], Math.min(most[i], shares[i] + total - sum(shares)));
  return { cost: costOf(scenario, shares), shares, price };
}
