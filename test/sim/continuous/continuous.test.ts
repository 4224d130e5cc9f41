import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { optimumOf } from "../../../grade/optimum.ts";
import { flowOf } from "../../../sim/continuous/flow.ts";
import { Integrator } from "../../../sim/continuous/integrator.ts";
import { scratchFolder, sumkeep } from "../../support/cli.ts";
import { planOf, wishScenario } from "../../support/fleets/fleets.ts";
import { LIMITS, pressed, traced } from "../../support/fleets/paper-fleets.ts";
import { minus, norm } from "../../support/paper-formulas.ts";

test("the integrator follows a circle to its tolerance, in few steps", () => {
  const integrator = new Integrator(Float64Array.of(1, 0), { tolerance: 1e-10, leastStep: 1e-6 });
  let calls = 0;
  integrator.advanceTo(10, ([x, y], rates) => {
    rates.set([-y, x]);
    calls++;
  });
  expect(norm(minus(integrator.state, [Math.cos(10), Math.sin(10)]))).toBeLessThan(1e-8);
  expect(calls).toBeLessThan(3000);
});

test("two agents under the linear law close in as e^(−4ηt)", () => {
  const plan = planOf(wishScenario([10, 30], 40, { protocol: { map: { type: "linear" }, step: 0.1 } }));
  const times = [0, 0.3, 2, 9];
  for (const [at, [share]] of [...flowOf(plan, times)].entries())
    expect(share).toBeCloseTo(10 + 10 * Math.exp(-0.4 * times[at]), 5);
});

test.each(LIMITS)("under $shape $type limits the flow ends at the optimum", (limits) => {
  const plan = planOf(pressed({ map: { type: "linear" }, limits, step: 0.01 }));
  const [shares] = flowOf(plan, [2000]);
  expect(norm(minus(shares, optimumOf(plan.ranges.bounded).shares))).toBeLessThan(0.01);
});

test("the rounds approach the flow in proportion to the step, also on a changing graph", () => {
  const schedule = [
    [
      ["s0", "s1"],
      ["s2", "s3"],
    ],
    [
      ["s1", "s2"],
      ["s3", "s4"],
    ],
  ];
  const [coarse, fine] = [0.02, 0.002].map((step) => {
    const scenario = {
      ...pressed({ law: "node", map: { type: "saturation", level: 9 }, limits: LIMITS[2], step }),
      network: { schedule },
    };
    const { plan, states } = traced(scenario, 0.8 / step);
    return norm(minus(states.at(-1), flowOf(plan, [0.8 / step]).next().value));
  });
  expect(coarse / fine).toBeGreaterThan(8);
  expect(coarse / fine).toBeLessThan(12);
});

test("run --continuous reports the flow, and draws it beside the run", () => {
  const report = join(scratchFolder(), "r.html");
  const { stdout } = sumkeep([
    "run",
    "examples/paper/cpu.yaml",
    "--continuous",
    "--json",
    "--report",
    report,
  ]);
  const { continuous, agents, epsilon } = JSON.parse(stdout);
  expect(continuous.error).toBeLessThan(epsilon);
  expect(continuous.error).toBeCloseTo(
    norm(
      minus(
        continuous.shares,
        agents.map(({ optimum }) => optimum),
      ),
    ),
    9,
  );
  expect(readFileSync(report, "utf8")).toContain("continuous time");
});
