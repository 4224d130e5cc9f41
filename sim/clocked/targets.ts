import { expectedRounds } from "../../grade/forecast.ts";
import { neighborsOf } from "../../plan/graph/graph.ts";
import type { Plan } from "../../plan/plan.ts";
import type { Targets } from "./random-faults.ts";

/** Where and when random faults can hit a fleet. */
export function targetsOf(plan: Plan): Targets {
  const { fleet, scenario, graph } = plan;
  const { loss = 0, delayMs = [1, 1] } = scenario.channel ?? {};
  const roundMs = delayMs[1] + Math.min(1, 10 * loss) * fleet.retryMs;
  return {
    ids: scenario.agents.map((agent) => agent.id),
    neighborsOf: (index) => neighborsOf(graph, index),
    quietMs: fleet.quietMs,
    storeMs: fleet.storeMs,
    timeoutMs: fleet.timeoutMs,
    busyMs: Math.min(60_000, (2 * fleet.hops + expectedRounds(plan)) * roundMs),
    causesMs: (scenario.events ?? []).map((event) => event.atMs),
  };
}
