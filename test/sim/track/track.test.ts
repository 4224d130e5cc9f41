import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Follower, periodsOf } from "../../../sim/track/follower.ts";
import { root, scratchFile, sumkeep } from "../../support/cli.ts";
import { planOf, wishScenario } from "../../support/fleets/fleets.ts";
import { sharedFile } from "../../support/shared.ts";

test("the error is weighed by time, and taken again just before each change", () => {
  // The optimum is 10 and 20, and from 4 s on 5 and 15.
  const periods = periodsOf(planOf(wishScenario([10, 20], 30, { events: [{ atMs: 4000, total: 20 }] })));
  const follower = new Follower(periods, Float64Array.of(10, 12));
  follower.onSetpoint(1000, 1, 19);
  follower.onSetpoint(4000, 0, 5);
  follower.onSetpoint(6000, 1, 15);
  const { reached, meanError } = follower.end(10_000);
  expect(meanError).toBeCloseTo((8 * 1 + 1 * 3 + 4 * 2) / 10, 6);
  expect(reached.map(({ error, costGap, lagMs }) => [error, costGap, lagMs])).toEqual(
    [
      [1, 1, 1000],
      [0, 0, 2000],
    ].map((row) => row.map((value) => expect.closeTo(value, 6))),
  );
});

/** Equal servers all lack, or all have to spare, the same amount, but for those at 0. */
function optimumOf(workloads, total) {
  let [low, high] = [-total, total + Math.max(...workloads)];
  const sharesAt = (lack) => workloads.map((workload) => Math.max(0, workload - lack));
  for (let i = 0; i < 60; i++) {
    const lack = (low + high) / 2;
    if (sharesAt(lack).reduce((sum, share) => sum + share) > total) low = lack;
    else high = lack;
  }
  return sharesAt(low);
}

test.for([
  ["the example", () => `${root}/examples/workloads.csv`, 200],
  ["a real day's start", (context) => sharedFile(context, "data/days/cpu.csv"), 400],
])("through %s, more bits follow the optimum more closely", ([, pathOf, total], context) => {
  const lines = readFileSync(pathOf(context), "utf8")
    .replace(/^#.*\n/, "")
    .split("\n")
    .slice(0, 6);
  const table = scratchFile("day.csv", lines.join("\n"));
  const { status, stdout } = sumkeep([
    "track",
    "--events",
    table,
    "--total",
    total,
    "--bits",
    "10,6",
    "--json",
  ]);
  const { watched, budgets, fixed, timesMs, failures } = JSON.parse(stdout);
  expect([status, failures, timesMs]).toEqual([0, [], [0, 1, 2, 3, 4].map((k) => 300_000 * k)]);
  const [[, ...ids], ...rows] = lines.map((line) => line.split(","));
  const optima = rows.map(([, ...cells]) => optimumOf(cells.map(Number), total)[ids.indexOf(watched.id)]);
  expect(watched.optima).toEqual(optima.map((share) => expect.closeTo(share, 4)));
  expect(budgets.map(({ name, safe }) => [name, safe])).toEqual(
    ["6 bits", "10 bits", "as planned"].map((name) => [name, true]),
  );
  expect(budgets[1].worstError).toBeLessThan(budgets[0].worstError / 4);
  expect(budgets[0].meanError).toBeLessThan(fixed.meanError);
  expect(budgets[2].setpoints).toEqual(optima.map((share) => expect.closeTo(share, 0)));
});

test.each([
  [[], "Name a scenario"],
  [["examples/garage.yaml"], "no bit budget"],
  [["examples/paper/cpu.yaml"], "nothing changes"],
  [["--events", "examples/workloads.csv"], "--total"],
])("track %j is refused", (args, cause) => {
  expect(sumkeep(["track", ...args])).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
});
