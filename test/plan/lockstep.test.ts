import { describe, expect, test } from "vitest";
import { GAIN } from "../../firmware/optimizer/layout.ts";
import { Lockstep } from "../../plan/lockstep.ts";
import { simulate } from "../../sim/run.ts";
import { defaultRoundCap } from "../../sim/run-options.ts";
import { scratchFile, sumkeep } from "../support/cli.ts";
import { cpuScenario, planOf } from "../support/fleets/fleets.ts";

function stateAfter(plan, skip, rounds = 300) {
  const fleet = new Lockstep(plan, skip);
  fleet.runTo(Math.min(7, rounds));
  fleet.runTo(rounds);
  const { agentRows, linkRows, clips } = fleet.optimizer;
  // Adding 0 turns −0 into 0.
  const cells = [...agentRows, ...linkRows].map((cell) => cell + 0);
  return {
    cells,
    rounds: fleet.rounds,
    atRest: fleet.atRest,
    clipped: clips > 0,
    sumErrorUnits: fleet.sumErrorUnits,
  };
}

const uniform = { type: "uniform", q: 0.125 };
const withAgents = (change) => ({
  agents: cpuScenario(3).agents.map((agent, i) => ({ ...agent, ...change(i) })),
});
const tight = withAgents(() => ({ min: 40, max: 52 }));
const withCosts = (costOf) => withAgents((i) => ({ cost: costOf(i) }));
const circle = Array.from({ length: 12 }, (_, i) => [`s${i}`, `s${(i + 1) % 12}`]);

const CASES = {
  "the main path": {},
  "momentum at hard limits": { ...tight, protocol: { map: uniform, momentum: 0.4 } },
  "clipped gradients": { channel: { bits: 6 } },
  "a diverging step": { protocol: { map: uniform, step: 0.6 } },
  "adaptive codes of one bit": { ...tight, protocol: { map: { type: "adaptive" } }, channel: { bits: 1 } },
  "adaptive codes of two bits": { protocol: { map: { type: "adaptive", q: 0.001 } } },
  "the node law": { protocol: { law: "node", map: uniform } },
  "the log map": { protocol: { map: { type: "log", q: 0.125 } } },
  "the sign-power map": { protocol: { law: "node", map: { type: "sign-power", mu1: 0.5, mu2: 1.5 } } },
  "a softplus penalty": { ...tight, protocol: { limits: { type: "penalty", shape: "softplus", c: 20 } } },
  "a log barrier": { ...tight, protocol: { limits: { type: "barrier", shape: "log" } } },
  "a directed graph": { network: { links: circle, directed: true } },
  "a schedule": { network: { schedule: [circle.slice(0, 6), circle.slice(6)] } },
  "quartic costs": withCosts((i) => ({ type: "quartic", weight: 0.001, center: 4 * i })),
  "log costs": withCosts((i) => ({ type: "log", weight: 500 + 40 * i, offset: 10 })),
  "piecewise costs": withCosts((i) => ({
    type: "piecewise",
    points: [
      [0, 0],
      [40, 40 * i],
      [100, 1200 + 100 * i],
    ],
  })),
};

describe.for(Object.entries(CASES))("with %s", ([, changes]) => {
  test("skipping idle agents gives the same integers", () => {
    const plan = planOf(cpuScenario(3, changes));
    const state = stateAfter(plan, false);
    expect(state.rounds).toBeGreaterThan(7);
    expect(stateAfter(plan, true)).toEqual(state);
  });
});

function longRing(count) {
  const agents = Array.from({ length: count }, (_, i) => ({
    id: `s${i}`,
    cost: { type: "quadratic", a: 1, b: -((i * i * 7919) % 61) },
    min: 0,
    max: 60,
  }));
  return cpuScenario(0, { agents, total: 47 * count, protocol: { map: { type: "uniform", q: 1 } } });
}

test("a long ring, where most agents are idle, comes to rest on the same integers", () => {
  const plan = planOf(longRing(300));
  const state = stateAfter(plan, false, 200_000);
  expect(state.atRest).toBe(true);
  expect(stateAfter(plan, true, 200_000)).toEqual(state);
});

test("skipping gives the same integers with costs of several types", () => {
  const mixed = withAgents((i) => (i % 2 ? { cost: { type: "quartic", weight: 0.001, center: i } } : {}));
  const plan = planOf(cpuScenario(3, mixed));
  expect(stateAfter(plan, true)).toEqual(stateAfter(plan, false));
});

test("skipping gives the same integers where the price leaps", () => {
  const planned = planOf({ ...longRing(40), version: 2 });
  const plan = { ...planned, fleet: { ...planned.fleet, lapRounds: 5 } };
  const state = stateAfter(plan, false, 2000);
  expect(state).not.toEqual(stateAfter(planned, false, 2000));
  expect(stateAfter(plan, true, 2000)).toEqual(state);
});

test("the audit sees a link whose ends disagree", () => {
  const fleet = new Lockstep(planOf(cpuScenario(3)), true);
  fleet.optimizer.linkRows[GAIN] *= 2;
  fleet.runTo(5);
  expect(fleet.sumErrorUnits).toBeGreaterThan(0);
});

test("a run that is watched at every round ends as one that is not", () => {
  for (const changes of [{}, CASES["a diverging step"]]) {
    const plan = planOf(cpuScenario(3, changes));
    expect(simulate(plan, { onRound() {} })).toEqual(simulate(plan));
  }
});

test("a run that settles soon does not wait for the graph's spectrum", () => {
  const plan = planOf(cpuScenario(3, { network: { topology: "expander" } }));
  expect(Object.getOwnPropertyDescriptor(plan.spectrum, "lambda2").get).toBeDefined();
  expect(simulate({ ...plan, spectrum: null })).toEqual(simulate(plan));
});

test("a fleet that chatters runs to the cap that its forecast sets", () => {
  const limits = { type: "penalty", shape: "linear", c: 20 };
  const planned = planOf(cpuScenario(3, { ...tight, protocol: { limits } }));
  // A graph that mixes at once keeps the forecast, and so this test, short.
  const plan = { ...planned, spectrum: { lambda2: 1e9, lambdaN: 1e9 } };
  expect(simulate(plan).rounds).toBe(defaultRoundCap(plan));
});

test("a large fleet's result is one JSON document", () => {
  const args = ["run", scratchFile("ring.json", longRing(2500)), "--rounds", "450", "--json"];
  const { stdout } = sumkeep(args);
  expect(JSON.parse(stdout)).toMatchObject({ rounds: 450, maxSumError: "0", agents: { length: 2500 } });
});
