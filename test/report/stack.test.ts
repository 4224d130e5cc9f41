import { expect, test } from "vitest";
import { runPage } from "../../report/pages/run.ts";
import { stackPlot } from "../../report/plots/stack-plot.ts";
import { Recorder } from "../../sim/history.ts";
import { simulate } from "../../sim/run.ts";
import { planOf, wishScenario } from "../support/fleets.ts";
import { chargers } from "../support/sites.ts";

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
  const scenario = wishScenario(Array(50).fill(2), 100, { events: [{ atMs: 30_000, total: 100 }] });
  const run = recorded({ ...scenario, agents: scenario.agents.map((agent, id) => ({ ...agent, id })) });
  const { series } = stackPlot(run.result, run.history);
  expect(series).toHaveLength(49);
  expect(series[0].points.at(-1)[1]).toBeCloseTo(100, 6);
});

test("a site's page gives the reasons, and no plot of rounds", () => {
  const page = runPage(recorded(chargers(11, 2)));
  expect(page).toContain("waiting its turn");
  expect(page).not.toMatch(/Gap in cost|>Shares</);
});
