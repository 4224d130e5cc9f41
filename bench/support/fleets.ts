import { makePlan } from "../../plan/make-plan.ts";
import { Random } from "../../plan/numerics/random.ts";
import type { Plan } from "../../plan/plan.ts";
import type { Scenario, ScenarioAgent } from "../../scenario/scenario.ts";

/** The paper's CPU scheduling problem at any size, with loads drawn from a seed. */
export function cpuFleet(count: number, seed: number, rest: Partial<Scenario> = {}): Scenario {
  const random = new Random(seed);
  const load = (): number => random.integer(0, 5000) / 100;
  const agents = Array.from(
    { length: count },
    (_, i): ScenarioAgent => ({
      id: `s${i}`,
      cost: { type: "cpu", capacity: 2, workload: load(), occupied: load() },
      min: "0",
      max: "100",
    }),
  );
  const protocol = { map: { type: "uniform", q: 0.125 } } as const;
  return { total: `${47 * count}`, agents, network: { topology: "ring" }, protocol, ...rest };
}

export function planFor(scenario: Scenario): Plan {
  return makePlan({ scenario, locate: (path) => path.join("."), warnings: [] });
}
