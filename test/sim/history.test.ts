import { expect, test } from "vitest";
import { Recorder } from "../../sim/history.ts";
import { simulate } from "../../sim/run.ts";
import { cpuScenario, planOf } from "../support/fleets/fleets.ts";

function samplesOf(scenario) {
  const recorder = new Recorder(12);
  const result = simulate(planOf(scenario), { recorder });
  return { result, samples: recorder.history.samples };
}

test.each([{}, { channel: { loss: 0.3, delayMs: [1, 40] } }])(
  "a change after a lull is sampled at its own time: %j",
  (rest) => {
    const events = [
      { atMs: 100_000, total: 700 },
      { atMs: 200_000, total: 500 },
    ];
    const { samples } = samplesOf(cpuScenario(1, { events, ...rest }));
    const raised = samples.findIndex(({ setpointSum }) => setpointSum > 564);
    expect(samples[raised - 1].ms).toBeGreaterThan(99_000);
    expect(samples.length).toBeLessThanOrEqual(1000);
  },
);

test("a long run is thinned, and keeps its first round and its last", () => {
  const { result, samples } = samplesOf(cpuScenario(1, { protocol: { step: 0.001 } }));
  expect(result.rounds).toBeGreaterThan(5000);
  expect(samples.length).toBeGreaterThan(500);
  expect(samples.length).toBeLessThanOrEqual(1000);
  expect([samples[0].round, samples.at(-1).round]).toEqual([0, result.rounds]);
});
