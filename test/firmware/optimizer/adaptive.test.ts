import { describe, expect, test } from "vitest";
import { simulate } from "../../../sim/run.ts";
import { espruinoBin } from "../../support/espruino.ts";
import { cpuScenario, planOf, wishScenario } from "../../support/fleets/fleets.ts";
import { startMosquitto } from "../../support/live/mosquitto.ts";
import { expectSameAsSimulator, PATIENT, runFleet, watchFleet } from "../../support/live/watch.ts";

const protocol = { map: { type: "adaptive", q: 0.061 } };
const sharesOf = (result) => result.agents.map(({ share }) => share);

describe.for([1, 2])("adaptive codes of %d bits", (bits) => {
  test("come to rest within ε, with the sum exact, on a fifth of the uniform map's bits", () => {
    let [spent, uniformSpent] = [0, 0];
    for (let seed = 1; seed <= 60; seed++) {
      const result = simulate(planOf(cpuScenario(seed, { protocol, channel: { bits } })));
      expect(result).toMatchObject({ status: "settled", bits, maxSumError: "0", failures: [] });
      expect(result.error).toBeLessThanOrEqual(0.108);
      spent += result.traffic.gradientBitsPerLink;
      uniformSpent += simulate(planOf(cpuScenario(seed), { q: 0.061 })).traffic.gradientBitsPerLink;
    }
    expect(spent).toBeLessThan(uniformSpent / 5);
  });

  test("settle two agents wherever the price lies within a level", () => {
    for (let part = 0; part < 100; part++) {
      const scenario = wishScenario([10, 30 + part * 0.00061], 50, { protocol, channel: { bits } });
      expect(simulate(planOf(scenario), { rounds: 5000 }).failures).toEqual([]);
    }
  });

  test("give the same integers on a lossy channel as on an ideal one", () => {
    const ideal = simulate(planOf(cpuScenario(5, { protocol, channel: { bits } })));
    const lossy = simulate(
      planOf(cpuScenario(5, { protocol, channel: { bits, loss: 0.1, duplicate: 0.1 } })),
    );
    expect([lossy.rounds, sharesOf(lossy)]).toEqual([ideal.rounds, sharesOf(ideal)]);
  });

  test("follow a new total through power cuts and a partition", () => {
    const upsets = { faults: { powerCuts: 2, partitions: 1 }, events: [{ atMs: 9000, total: 40 }] };
    const result = simulate(
      planOf(wishScenario([10, 20, 40], 90, { protocol, channel: { bits }, ...upsets })),
    );
    expect(result).toMatchObject({ status: "settled", total: "40", failures: [] });
  });

  test("end on the simulator's integers on Espruino", async (context) => {
    espruinoBin(context);
    // Fine enough that the run goes on to the rounds in which the senders waver.
    const fine = { map: { type: "adaptive", q: 0.001 }, momentum: 0.1 };
    const plan = planOf(
      wishScenario([10, 20, 70], 50, { protocol: fine, channel: { bits }, timing: PATIENT }),
    );
    const broker = await startMosquitto(context);
    const watch = await watchFleet(plan, broker);
    await runFleet(plan, broker, "espruino");
    await watch.settled();
    expectSameAsSimulator(plan, watch);
    expect(watch.reports[0].round).toBeGreaterThan(64);
  });
});

test("momentum saves rounds on a ring, and keeps the sum", () => {
  const runWith = (momentum) =>
    simulate(
      planOf(cpuScenario(1, { protocol: { map: { type: "uniform", q: 0.001 }, step: 0.2, momentum } })),
    );
  const result = runWith(0.4);
  expect(result).toMatchObject({ maxSumError: "0", failures: [] });
  expect(result.rounds).toBeLessThan(0.7 * runWith(0).rounds);
});
