/** The paper's equations in floating point. It shares no code with the product. */

export const sum = (values) => values.reduce((all, value) => all + value, 0);
export const norm = (values) => Math.sqrt(sum(values.map((value) => value * value)));
export const minus = (one, other) => Array.from(one, (value, i) => value - other[i]);
export const centered = (values) => values.map((value) => value - sum(values) / values.length);
const odd = (size) => (z) => (z === 0 ? 0 : Math.sign(z) * size(Math.abs(z)));

export function mapOf({ type, q, level, mu1, mu2 }) {
  return odd(
    {
      linear: (z) => z,
      uniform: (z) => q * Math.round(z / q),
      log: (z) => Math.exp(q * Math.round(Math.log(z) / q)),
      saturation: (z) => Math.min(z, level),
      "sign-power": (z) => z ** mu1 + z ** mu2,
      "single-bit": () => 1,
    }[type],
  );
}

/** The slope of a penalty or barrier, at a distance `u` past one limit. */
export function wallSlope({ shape, c, mu = 1, kappa = 2 }, u) {
  const slopes = {
    linear: () => (u > 0 ? 1 : 0),
    power: () => kappa * Math.max(0, u) ** (kappa - 1),
    softplus: () => 1 / (1 + Math.exp(-mu * u)),
    log: () => -1 / u,
    inverse: () => 1 / u ** 2,
  };
  return c * slopes[shape]();
}

/** Arcs are [from, to, weight]: `to` hears `from`. */
export const bothWays = (links) =>
  links.flatMap(([i, j, weight = 1]) => [
    [i, j, weight],
    [j, i, weight],
  ]);
export const cycle = (count) => Array.from({ length: count }, (_, i) => [i, (i + 1) % count, 1]);
export const ring = (count) => bothWays(cycle(count));
export const complete = (count) =>
  cycle(count).flatMap(([i]) => cycle(count).flatMap(([j]) => (i === j ? [] : [[i, j, 1]])));

/** The right-hand side of either law, without η. */
export function pulls(law, h, arcs, gradients) {
  const moves = gradients.map(() => 0);
  for (const [j, i, weight] of arcs) {
    moves[i] +=
      weight * (law === "node" ? h(gradients[j] - gradients[i]) : h(gradients[j]) - h(gradients[i]));
  }
  return moves;
}

/** The shares after each round, from round 0. `arcs` may depend on the round. */
export function iterate({ law = "link", h = (z) => z, step, arcs, gradient, start }, rounds) {
  const states = [start];
  for (let round = 0; round < rounds; round++) {
    const shares = states[round];
    const moves = pulls(law, h, typeof arcs === "function" ? arcs(round) : arcs, shares.map(gradient));
    states.push(shares.map((share, i) => share + step * moves[i]));
  }
  return states;
}

/** Costs ½·slope·(x − wish)², which have their optimum in closed form. */
export function quadratics(slopes, wishes, total) {
  const price = (total - sum(wishes)) / sum(slopes.map((slope) => 1 / slope));
  const optimum = wishes.map((wish, i) => wish + price / slopes[i]);
  const cost = (shares) => sum(shares.map((share, i) => (slopes[i] * (share - wishes[i]) ** 2) / 2));
  return {
    price,
    optimum,
    cost,
    u: Math.max(...slopes) / 2,
    v: Math.min(...slopes) / 2,
    start: wishes.map(() => total / wishes.length),
    gradient: (share, i) => slopes[i] * (share - wishes[i]),
    residual: (shares) => cost(shares) - cost(optimum),
    error: (shares) => norm(minus(shares, optimum)),
  };
}

/** The same problem as a scenario of cpu costs. */
export function cpuProblem({ agents, total }) {
  const costs = agents.map(({ cost }) => cost);
  return quadratics(
    costs.map(({ capacity }) => capacity),
    costs.map(({ capacity, workload, occupied }) => (workload + occupied) / capacity),
    total,
  );
}
