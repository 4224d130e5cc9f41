import { Random } from "../../../plan/numerics/random.ts";
import { simulate } from "../../../sim/run.ts";
import { planOf } from "./fleets.ts";

export const seeds = (count) => Array.from({ length: count }, (_, seed) => seed);

/** The product's result, and its shares after each round in units and as numbers. */
export function traced(scenario, rounds) {
  const plan = planOf(scenario);
  const units = [];
  const result = simulate(plan, { rounds, onRound: (_round, shares) => units.push([...shares]) });
  return { plan, result, units, states: units.map((row) => row.map((share) => share * plan.scale.unit)) };
}

export function cpuRing(count, seed, protocol) {
  const random = new Random(seed);
  const agents = seeds(count).map((i) => ({
    id: `s${i}`,
    cost: { type: "cpu", capacity: 2, workload: random.between(0, 50), occupied: random.between(0, 50) },
  }));
  return { total: 47 * count, agents, network: { topology: "ring" }, protocol };
}

export const named = (links) => links.map(([i, j, weight = 1]) => [`s${i}`, `s${j}`, weight]);

export const MAPS = [
  { type: "linear" },
  { type: "uniform", q: 0.125 },
  { type: "log", q: 0.02 },
  { type: "saturation", level: 6 },
  { type: "sign-power", mu1: 0.5, mu2: 1.3 },
  { type: "single-bit" },
];

export const LIMITS = [
  { type: "hard" },
  { type: "penalty", shape: "linear", c: 6 },
  { type: "penalty", shape: "softplus", c: 6, mu: 2 },
  { type: "penalty", shape: "power", c: 0.5, kappa: 3 },
  { type: "barrier", shape: "log", c: 4 },
  { type: "barrier", shape: "inverse", c: 4 },
];

export const WISHES = [3, 21, 9, 19, 5];

/** Five agents on a ring, two of which press on their max. The price is small, so gradients take both signs. */
export function pressed(protocol) {
  const agents = WISHES.map((wish, i) => ({
    id: `s${i}`,
    cost: { type: "quadratic", a: 1, b: -2 * wish },
    min: 0,
    max: 18,
  }));
  return { total: 55, agents, network: { topology: "ring" }, protocol };
}

export const PAIRINGS = ["link", "node"].flatMap((law) =>
  MAPS.flatMap((map) =>
    LIMITS.map((limits) => ({
      law,
      map,
      limits,
      name: `${law} law, ${map.type}, ${limits.shape ?? ""} ${limits.type}`,
    })),
  ),
);
