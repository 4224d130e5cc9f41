/** A run with several resources over time, as one history for each. */
import { SHARE } from "../../firmware/optimizer/layout.ts";
import { optimalSharesOf, type ResourcesOptimum } from "../../grade/resources/optimum.ts";
import { sum } from "../../plan/numerics/aggregates.ts";
import { inner, plus } from "../../plan/numerics/algebra.ts";
import { valueAt } from "../../plan/numerics/quadratic.ts";
import type { Recorder } from "../history.ts";
import type { ResourcesLockstep } from "./resources-lockstep.ts";

/** Adds the present round to each resource's recorder. The gap in cost is the whole fleet's. */
export function record(recorders: Recorder[], fleet: ResourcesLockstep, optimum: ResourcesOptimum): void {
  const { plan, rounds } = fleet;
  const points = fleet.unguardedSetpoints();
  const cost = sum(plan.problem.agents.map((agent, i) => valueAt(agent.cost, points[i])));
  const optimalShares = optimalSharesOf(plan.problem, optimum);
  for (const [r, recorder] of recorders.entries()) {
    const shares = Array.from(
      fleet.resources[r].column(SHARE),
      (units) => units * plan.resources[r].scale.unit,
    );
    const misses = plus(
      shares,
      optimalShares.map((row) => row[r]),
      -1,
    );
    recorder.add(rounds, {
      round: rounds,
      shares: recorder.history.shown.map((i) => shares[i]),
      error: Math.sqrt(inner(misses, misses)),
      costGap: cost - optimum.cost,
      shareSum: sum(shares),
      total: plan.problem.totals[r],
    });
  }
}
