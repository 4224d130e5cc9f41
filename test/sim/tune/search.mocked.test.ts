import { expect, test, vi } from "vitest";
import { aimedOptimumOf, optimumOf, statedOptimumOf } from "../../../grade/optimum.ts";
import { parseScenario } from "../../../scenario/load.ts";
import { simulate } from "../../../sim/run.ts";
import { rank } from "../../../sim/tune/search.ts";
import { cpuScenario, planOf } from "../../support/fleets/fleets.ts";

vi.mock("../../../grade/optimum.ts", { spy: true });

test("the search never asks for the optimum", () => {
  const search = { instances: [parseScenario(cpuScenario(1))], aim: "rounds", mostBits: Infinity };
  const solvers = [optimumOf, statedOptimumOf, aimedOptimumOf];
  for (const solver of solvers) solver.mockClear();
  expect(rank(search, { epsilon: 0.5 }).length).toBeGreaterThan(1);
  for (const solver of solvers) expect(solver).not.toHaveBeenCalled();
  simulate(planOf(cpuScenario(1)));
  expect(statedOptimumOf).toHaveBeenCalled();
});
