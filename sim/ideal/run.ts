/** A run on an ideal channel, without a clock. */
import { MULTIPLIER, SHARE, SYMBOL } from "../../firmware/optimizer/layout.ts";
import type { Ending } from "../../grade/ending.ts";
import { grade } from "../../grade/grade.ts";
import { type Optimum, statedOptimumOf } from "../../grade/optimum.ts";
import type { Result } from "../../grade/result.ts";
import { Lockstep } from "../../plan/lockstep.ts";
import { sum } from "../../plan/numerics/aggregates.ts";
import type { Plan } from "../../plan/plan.ts";
import { DivergenceWatch } from "../divergence.ts";
import { type RunOptions, sampleOf } from "../run-options.ts";
import { clearedSetpoints } from "./final-setpoints.ts";
import { collectIfLarge } from "./garbage.ts";
import { runRounds } from "./run-rounds.ts";
import { trafficOf } from "./traffic.ts";

function runToEnd(plan: Plan, optimum: Optimum, options: RunOptions): Ending {
  const { problem } = plan;
  const { onRound, onProgress, recorder } = options;
  const fleet = new Lockstep(plan);
  const watch = new DivergenceWatch(plan);
  const progressGap = onRound ? 1 : Math.ceil(1e5 / plan.startUnits.length);
  const status = runRounds(fleet, {
    plans: [plan],
    rounds: options.rounds,
    hasDiverged() {
      if (watch.wants(fleet.rounds - 1)) watch.see(fleet.column(SYMBOL));
      return watch.diverged;
    },
    look(isLast) {
      const round = fleet.rounds;
      onRound?.(round, fleet.column(SHARE));
      if (recorder && (isLast || recorder.wants(round))) {
        const shareUnits = fleet.column(SHARE);
        recorder.add(round, {
          round,
          ...sampleOf(plan, { problem, optimum }, recorder.history.shown, shareUnits),
          shareSum: sum(shareUnits) * plan.scale.unit,
          total: problem.total,
        });
      }
      if (!isLast && round % progressGap === 0) onProgress?.(round);
    },
  });

  return {
    status,
    rounds: fleet.rounds,
    problem,
    totalUnits: plan.totalUnits,
    shareUnits: fleet.column(SHARE),
    setpointUnits: clearedSetpoints(plan, fleet.optimizer.linkRows),
    symbols: fleet.column(SYMBOL),
    multipliers: fleet.column(MULTIPLIER),
    clipped: fleet.optimizer.clips > 0,
    sumErrorUnits: fleet.sumErrorUnits,
    traffic: trafficOf(fleet),
    breaches: [],
  };
}

export function runIdeal(plan: Plan, options: RunOptions): Result {
  const optimum = statedOptimumOf(plan);
  collectIfLarge(plan);
  const ending = runToEnd(plan, optimum, options);
  collectIfLarge(plan);
  return grade(plan, ending, optimum);
}
