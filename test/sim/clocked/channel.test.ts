import { expect, test } from "vitest";
import { simulate } from "../../../sim/run.ts";
import { cpuScenario, planOf, wishScenario } from "../../support/fleets/fleets.ts";

function traced(scenario) {
  const rows = [];
  const plan = planOf(scenario);
  const result = simulate(plan, { onRound: (round, units) => rows.push([round, ...units]) });
  return { plan, result, rows };
}

test.each([
  ["CPU scheduling", cpuScenario(2)],
  ["binding limits on a star", wishScenario([-20, 50, 150, 30], 170, { network: { topology: "star" } })],
  ["momentum", cpuScenario(2, { protocol: { momentum: 0.4, map: { type: "uniform", q: 0.125 } } })],
])("whole agents on a lossy channel give the lockstep integers at every round: %s", (_, scenario) => {
  const lossy = traced({ ...scenario, channel: { loss: 0.1, duplicate: 0.1, delayMs: [1, 50] } });
  expect(lossy.rows).toEqual(traced(scenario).rows);
  expect(lossy.result.failures).toEqual([]);
});

test("with 10% loss, CPU scheduling ends within ε in at most 3 times the messages", () => {
  for (let seed = 0; seed < 10; seed++) {
    const [ideal, lossy] = [{}, { channel: { loss: 0.1 }, seed }].map((rest) =>
      simulate(planOf(cpuScenario(seed, rest))),
    );
    expect([lossy.status, lossy.error < 0.108]).toEqual(["settled", true]);
    expect(lossy.traffic.messages).toBeGreaterThan(ideal.traffic.messages);
    expect(lossy.traffic.messages).toBeLessThanOrEqual(3 * ideal.traffic.messages);
  }
});

const stormy = (seed) =>
  cpuScenario(2, {
    seed,
    channel: { loss: 0.3 },
    faults: { powerCuts: 5, partitions: 3, wipes: 1, blackouts: 1 },
  });

test("a seed replays a run, and another seed gives another", () => {
  const [first, again, other] = [4, 4, 5].map((seed) => simulate(planOf(stormy(seed))));
  expect(again).toEqual(first);
  expect(other.traffic).not.toEqual(first.traffic);
});

test("under faults a trace still has a row for each round, and each adds up", () => {
  const { plan, result, rows } = traced(stormy(4));
  expect(rows.map(([round]) => round)).toEqual(
    Array.from({ length: result.rounds + 1 }, (_, round) => round),
  );
  expect(new Set(rows.map(([, ...units]) => units.reduce((sum, share) => sum + share, 0)))).toEqual(
    new Set([plan.totalUnits]),
  );
  expect(result.failures).toEqual([]);
});
