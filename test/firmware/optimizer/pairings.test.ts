import { describe, expect, test } from "vitest";
import { Lockstep } from "../../../plan/lockstep.ts";
import { simulate } from "../../../sim/run.ts";
import { planOf } from "../../support/fleets/fleets.ts";
import {
  cpuRing,
  LIMITS,
  MAPS,
  named,
  PAIRINGS,
  pressed,
  seeds,
  traced,
  WISHES,
} from "../../support/fleets/paper-fleets.ts";
import {
  bothWays,
  cycle,
  iterate,
  mapOf,
  minus,
  ring,
  sum,
  wallSlope,
} from "../../support/paper-formulas.ts";

const STEP = 0.005;
const ROUNDS = 1200;

/** The furthest that a share may be from the equations' in any round. Stairs and jumps fall in other rounds. */
const TOLERANCE = {
  linear: 0.002,
  saturation: 0.002,
  "sign-power": 0.005,
  "single-bit": 0.06,
  uniform: 0.15,
  log: 0.15,
};
const JUMP_TOLERANCE = 0.15;

/** Hard limits are not the paper's; docs/maths.md has their equations. */
function gradientUnder(limits, { steps: { stiffness, uptake }, curve, scale }) {
  const deadBand = 2 * (curve?.stair ?? scale.q);
  const multipliers = WISHES.map(() => 0);
  return (x, i) => {
    const own = 2 * (x - WISHES[i]);
    if (limits.type !== "hard") return own + wallSlope(limits, x - 18) - wallSlope(limits, -x);
    const push =
      Math.max(0, multipliers[i] + stiffness * (x - 18)) + Math.min(0, multipliers[i] + stiffness * x);
    if (Math.abs(push - multipliers[i]) > deadBand) multipliers[i] += uptake * (push - multipliers[i]);
    return own + push;
  };
}

const furthest = (one, other) => Math.max(...minus(one, other).map(Math.abs));
const worstOf = (states, wanted) =>
  Math.max(...states.map((shares, round) => furthest(shares, wanted[round])));

test.each(PAIRINGS)("keeps the sum and follows the equations: $name", ({ law, map, limits }) => {
  const fine = map.type === "uniform" ? {} : { epsilon: 0.0005 };
  const { plan, units, states } = traced({ ...pressed({ law, map, limits, step: STEP }), ...fine }, ROUNDS);
  const gradient = gradientUnder(limits, plan);
  const start = WISHES.map(() => 11);
  const wanted = iterate({ law, h: mapOf(map), step: STEP, arcs: ring(5), gradient, start }, ROUNDS);

  expect(new Set(units.map(sum))).toEqual(new Set([plan.totalUnits]));
  expect(furthest(states.at(-1), start)).toBeGreaterThan(5);
  expect(worstOf(states, wanted)).toBeLessThan(
    Math.max(TOLERANCE[map.type], limits.shape === "linear" ? JUMP_TOLERANCE : 0),
  );
});

test.each(PAIRINGS.filter(({ limits }) => limits.shape === "log"))(
  "whole agents on a lossy channel give the lockstep integers: $name",
  ({ law, map, limits }) => {
    const scenario = pressed({ law, map, limits, step: STEP });
    const lossy = traced({ ...scenario, channel: { loss: 0.1, duplicate: 0.1 } }, 60);
    expect(lossy.result.traffic.messages).toBeGreaterThan(60 * 10);
    expect(lossy.units.slice(0, 50)).toEqual(traced(scenario, 60).units.slice(0, 50));
  },
);

describe.each(["link", "node"])("under the %s law", (law) => {
  test.each(MAPS)("the $type map is exactly odd, and is the paper's", (map) => {
    const plan = planOf({
      ...pressed({ law, map, limits: LIMITS[4] }),
      ...(map.q ? {} : { epsilon: 0.001 }),
    });
    const { optimizer } = new Lockstep(plan);
    const { zeroCode, top } = plan.fleet;
    const { codes, worth } = plan.curve;
    const h = (code) => optimizer.parts.decode(optimizer, 0, code) + 0;
    if (codes?.mostCode === 1) return expect([h(0), h(1)]).toEqual([-1, 1]);
    expect(h(zeroCode)).toBe(0);
    for (let symbol = 1; symbol <= (codes ? zeroCode : top); symbol = Math.ceil(symbol * 1.37)) {
      expect(h(zeroCode - symbol) + h(zeroCode + symbol)).toBe(0);
      const wanted = mapOf(map)(codes ? codes.priceOf(symbol) : symbol * plan.scale.q);
      expect(Math.abs(h(zeroCode + symbol) * worth - wanted)).toBeLessThanOrEqual(worth + wanted * 1e-9);
    }
  });

  test.each(["log", "inverse"].flatMap((shape) => [0.3, 50].map((step) => [shape, step])))(
    "a run never reaches the %s barrier, even at a step of %d",
    (shape, step) => {
      const limits = { type: "barrier", shape, c: 0.01 };
      const shares = traced(pressed({ law, map: { type: "log", q: 0.5 }, limits, step }), 500).states.flat();
      expect(Math.min(...shares)).toBeGreaterThan(0);
      expect(Math.max(...shares)).toBeLessThan(18);
      expect(Math.max(...shares)).toBeGreaterThan(17);
    },
  );
});

describe("graphs", () => {
  const weighted = cycle(6).map(([i, j]) => [i, j, 0.5 + i / 4]);
  const directed = [...cycle(6).map(([i, j]) => [i, j, 1 / 3]), [0, 2, 0.7], [2, 4, 0.7], [4, 0, 0.7]];
  const turns = [0, 1, 2].map((turn) => weighted.filter(([i]) => i % 3 === turn));
  const directedTurns = [
    cycle(3),
    [
      [2, 3, 2],
      [3, 4, 2],
      [4, 5, 2],
      [5, 2, 2],
    ],
  ];
  const graphs = [
    ["weighted", { links: named(weighted) }, bothWays(weighted)],
    ["directed", { links: named(directed), directed: true }, directed],
    ["changing", { schedule: turns.map(named) }, (round) => bothWays(turns[round % 3])],
    [
      "directed and changing",
      { schedule: directedTurns.map(named), directed: true },
      (round) => directedTurns[round % 2],
    ],
  ];

  test.each(graphs)("a %s graph keeps the sum and follows the equations", (_name, network, arcs) => {
    const scenario = { ...cpuRing(6, 1, { map: { type: "linear" }, step: 0.05 }), network };
    const { plan, units, states, result } = traced(scenario);
    const gradient = (x, i) => 2 * x - scenario.agents[i].cost.workload - scenario.agents[i].cost.occupied;
    const wanted = iterate({ step: 0.05, arcs, gradient, start: Array(6).fill(47) }, result.rounds);
    expect(new Set(units.map(sum))).toEqual(new Set([plan.totalUnits]));
    expect(worstOf(states, wanted)).toBeLessThan(0.02);
    expect(result).toMatchObject({ status: "settled", failures: [] });
    expect(result.error).toBeLessThan(1e-4);
  });

  test.each(graphs)(
    "on a %s graph the default step comes to rest within ε, also at limits",
    (_name, network) => {
      for (const seed of seeds(40)) {
        const scenario = { ...cpuRing(6, seed, { map: { type: "uniform", q: 0.125 } }), network };
        if (seed % 2) for (const agent of scenario.agents) agent.max = 52;
        const result = simulate(planOf(scenario), { rounds: 20_000 });
        expect(result).toMatchObject({ status: "settled", failures: [], maxSumError: "0" });
      }
    },
  );

  test("a changing graph keeps every promise through faults", () => {
    const faults = { powerCuts: 3, partitions: 2 };
    for (const seed of seeds(5)) {
      const scenario = { ...cpuRing(6, seed), network: graphs[2][1], channel: { loss: 0.2 }, faults, seed };
      expect(simulate(planOf(scenario))).toMatchObject({ status: "settled", failures: [] });
    }
  });

  const oneWay = { topology: "ring", directed: true };
  test.each([
    [
      { network: { links: named([...cycle(6), [0, 3, 1]]), directed: true } },
      /not weight-balanced.*"s0" weigh 1, .* out of it 2/,
    ],
    [
      { network: { schedule: [named(cycle(6)), named([[0, 1, 1]])], directed: true } },
      /schedule\[1\].*not weight-balanced/,
    ],
    [{ network: oneWay, protocol: { law: "node" } }, /node law .* cannot run on a directed graph/],
    [{ network: oneWay, channel: { loss: 0.01 } }, /channel\.loss: a one-way link has no way back/],
    [{ network: oneWay, faults: { powerCuts: 1 } }, /faults\.powerCuts: a one-way link/],
    [{ network: oneWay, events: [{ atMs: 1, total: 200 }] }, /directed graph cannot be changed/],
    [{ network: oneWay, protocol: { momentum: 0.5 } }, /momentum .* fixed two-way graph/],
    [{ network: oneWay, protocol: { limits: LIMITS[4] } }, /barrier .* directed graph/],
    [{ network: { directed: true } }, /needs links, a schedule or the ring/],
    [{ network: { schedule: turns.slice(1).map(named) } }, /disconnected.*even over the whole schedule/],
    [{ network: { schedule: turns.map(named), topology: "ring" } }, /only one of/],
    [{ protocol: { law: "node", map: { type: "adaptive" } } }, /adaptive map needs the link law/],
    [{ protocol: { limits: LIMITS[1] }, events: [{ atMs: 1, total: 200 }] }, /only under hard limits/],
    [{ protocol: { limits: LIMITS[4] }, channel: { bits: 12 } }, /at least 13, since a barrier takes 11/],
    [{ channel: { bits: 1 } }, /at least 2/],
  ])("refuses %j", (changes, reason) => {
    expect(() => planOf({ ...cpuRing(6, 1), ...changes })).toThrow(reason);
  });
});
