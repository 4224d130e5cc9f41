import { expect, test } from "vitest";
import { runPage } from "../../report/pages/run.ts";
import { stackPlot } from "../../report/plots/stack-plot.ts";
import { summaryOf } from "../../report/terminal/run.ts";
import { Recorder } from "../../sim/history.ts";
import { simulate } from "../../sim/run.ts";
import { planOf, wishScenario } from "../support/fleets/fleets.ts";
import { chargers } from "../support/fleets/sites.ts";

function recorded(scenario) {
  const plan = planOf(scenario);
  const recorder = new Recorder(scenario.agents.length);
  const result = simulate(plan, { recorder });
  return { title: "day", result, history: recorder.history, graph: plan.graph };
}

test("a run with events shows each setpoint stacked under the total", () => {
  const events = [20, 25].map((total, i) => ({ atMs: 20_000 * (i + 1), total }));
  const run = recorded(wishScenario([10, 20], 30, { events }));
  const { series } = stackPlot(run.result, run.history);
  const at = (seconds) =>
    series.map(({ label, points }) => [
      label,
      Math.round((points.find(([x]) => x >= seconds) ?? points.at(-1))[1]),
    ]);
  expect(Object.fromEntries(at(15))).toEqual({ a: 10, b: 30, total: 30 });
  expect(Object.fromEntries(at(35))).toEqual({ a: 5, b: 20, total: 20 });
  expect(runPage(run)).toContain("stacked under the total");
});

test("in a large fleet neighbors share a layer, so that the stack still holds them all", () => {
  const scenario = wishScenario(Array(80).fill(1.25), 100, { events: [{ atMs: 30_000, total: 100 }] });
  const run = recorded({ ...scenario, agents: scenario.agents.map((agent, id) => ({ ...agent, id })) });
  const { series } = stackPlot(run.result, run.history);
  expect(series).toHaveLength(65);
  expect(series[0].points.at(-1)[1]).toBeCloseTo(100, 6);
});

test("a site's page gives the reasons, and no plot of rounds", () => {
  const page = runPage(recorded(chargers(11, 2)));
  expect(page).toContain("waiting its turn");
  expect(page).not.toMatch(/Gap in cost|>Shares</);
});

test("a long run gives what each device got over its time", () => {
  const events = [
    { atMs: 300_000, agent: "c1", max: 0 },
    { atMs: 1_200_000, total: 10 },
  ];
  const agents = ["c0", "c1"].map((id) => ({ id, max: 16, step: 1 }));
  const { result } = recorded({ version: 2, unit: "A", total: 20, agents, events });
  // 10 and 10 for a quarter of the time, and then 16 and 0.
  expect(result.usage.means).toEqual([14.5, 2.5].map((mean) => expect.closeTo(mean, 0.7)));
  expect(result.usage.onMs.map((ms) => Math.round(ms / 60_000))).toEqual([20, 5]);
  expect(summaryOf(result, { color: false })).toMatch(
    /mean +on for +at the end\n[\s\S]*on average, and 20 A at most/,
  );
});

test("a long run's samples stay fresh once they are further apart than its heartbeats", () => {
  const events = [
    { atMs: 3_000_000, total: 20 },
    { atMs: 3_600_000, total: 20 },
  ];
  const scenario = wishScenario([10, 20], 30, { version: 2, events, timing: { heartbeatMs: 1500 } });
  const { samples } = recorded(scenario).history;
  const { shares, setpointSum } = samples.findLast(({ ms }) => ms < 3_500_000);
  expect([...shares, setpointSum, samples.at(-1).setpointSum].map(Math.round)).toEqual([5, 15, 20, 20]);
});
