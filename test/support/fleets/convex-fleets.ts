/** Seeded fleets that mix every type of cost, scale and limit, each with a finite optimum. */
import { Random } from "../../../plan/numerics/random.ts";

/** As a person would type it. */
const typed = (value, digits = 4) => Number(value.toPrecision(digits));

/** Each draws a cost for shares of about `size`, where its gradient is about `price`. */
const COSTS = {
  quadratic: (random, size, price) => ({
    type: "quadratic",
    a: typed((random.between(0.1, 2) * price) / size),
    b: typed(random.between(-2, 2) * price),
  }),
  linear: (random, _size, price) => ({ type: "quadratic", a: 0, b: typed(random.between(-1, 3) * price) }),
  quartic: (random, size, price) => ({
    type: "quartic",
    weight: typed((random.between(0.1, 2) * price) / size ** 3),
    center: typed(random.between(0, 2) * size),
  }),
  polynomial(random, size, price, min) {
    const [second, fourth] = [random.between(0.1, 1), random.between(0.05, 0.5)];
    // A cubic is convex from 0 on. A quartic is so everywhere while c₃² ≤ 8/3·c₂·c₄.
    const higher =
      min >= 0 && random.chance(0.5)
        ? [random.between(0.05, 1)]
        : [random.between(-1.5, 1.5) * Math.sqrt(second * fourth), fourth];
    const inSizes = [random.between(0, 1), random.between(-2, 2), second, ...higher];
    return {
      type: "polynomial",
      coefficients: inSizes.map((c, power) => typed(c * price * size ** (1 - power))),
    };
  },
  log: (random, size, price, min) => ({
    type: "log",
    weight: typed(random.between(0.2, 3) * price * size),
    offset: typed(random.between(0.05, 1) * size - Math.min(0, min ?? 0)),
  }),
  piecewise(random, size, price) {
    const points = [[0, 0]];
    let slope = random.between(-1, 1) * price;
    for (let left = random.integer(2, 5); left > 0; left--) {
      const [x, y] = points.at(-1);
      const width = random.between(0.2, 0.8) * size;
      points.push([typed(x + width, 6), typed(y + slope * width, 6)]);
      slope += random.between(0.1, 1) * price;
    }
    return { type: "piecewise", points };
  },
};

/** The gradient far to the left and far to the right. */
function farSlopes(cost) {
  if (cost.type === "log") return [-Infinity, 0];
  if (cost.a === 0) return [cost.b, cost.b];
  if (cost.type !== "piecewise") return [-Infinity, Infinity];
  const slope = ([[x0, y0], [x1, y1]]) => (y1 - y0) / (x1 - x0);
  return [slope(cost.points.slice(0, 2)), slope(cost.points.slice(-2))];
}

/** Gives a min to each agent that could otherwise hand its share to another at a gain for ever. */
function closeEndlessTrades(agents) {
  for (const giver of agents) {
    const gains = (taker) =>
      taker !== giver && taker.max === undefined && farSlopes(taker.cost)[1] <= farSlopes(giver.cost)[0];
    if (giver.min === undefined && agents.some(gains)) giver.min = 0;
  }
}

/**
 * A scenario of 2 to 40 agents. The size of a share and the scale of the costs each lie between 0.001 and 1,000.
 * In half of the fleets, each agent has a scale of its own. `rest` is added to the scenario.
 */
export function convexFleet(seed, rest = {}, allowed = Object.keys(COSTS)) {
  const random = new Random(seed);
  const drawScale = () => 10 ** random.between(-3, 3);
  const count = Math.floor(2 * 20.5 ** random.next());
  const size = drawScale();
  const commonScale = random.chance(0.5) ? drawScale() : undefined;
  const someKinds = allowed.filter(() => random.chance(0.6));
  const kinds = someKinds.length > 0 ? someKinds : allowed;
  const limitChance = random.pick([0, 0.5, 0.5, 0.8, 0.8, 1]);

  const agents = Array.from({ length: count }, (_, i) => {
    const least = random.chance(0.6) ? 0 : typed(random.between(-0.5, 0.5) * size, 3);
    const most = typed(random.between(0.7, 3) * size, 3);
    const limits = {
      ...(random.chance(limitChance) && { min: least }),
      ...(random.chance(limitChance) && { max: most }),
    };
    const cost = COSTS[random.pick(kinds)](random, size, commonScale ?? drawScale(), limits.min);
    return { id: `a${i}`, cost, ...limits };
  });
  closeEndlessTrades(agents);

  const low = agents.reduce((sum, { min }) => sum + (min ?? 0), 0);
  const high = agents.reduce((sum, { max }) => sum + (max ?? 2 * size), 0);
  return { total: typed(low + random.between(0.05, 0.95) * (high - low)), agents, ...rest };
}

/** One whose costs are all strongly convex, so that it has an ε. */
export const strictFleet = (seed, rest = {}) => convexFleet(seed, rest, ["quadratic", "polynomial", "log"]);
