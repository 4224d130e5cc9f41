/** A run on an ideal channel, without a clock. */
import { MULTIPLIER, SHARE, SYMBOL } from "../../firmware/optimizer/layout.ts";
import type { Ending } from "../../grade/ending.ts";
import { grade } from "../../grade/grade.ts";
import { type Optimum, optimumOf } from "../../grade/optimum.ts";
import type { Result, Status } from "../../grade/result.ts";
import type { Plan } from "../../plan/plan.ts";
import { TrafficCount } from "../../protocol/traffic.ts";
import { DivergenceWatch } from "../divergence.ts";
import { defaultRoundCap, type RunOptions, sampleOf } from "../run-options.ts";
import { clearedSetpoints } from "./final-setpoints.ts";
import { collectIfLarge } from "./garbage.ts";
import { Lockstep } from "./lockstep.ts";

function runToEnd(plan: Plan, optimum: Optimum, options: RunOptions): Ending {
  const { problem } = plan;
  const { onRound, onProgress, recorder } = options;
  const fleet = new Lockstep(plan);
  const watch = new DivergenceWatch(plan);
  const cap = options.rounds ?? defaultRoundCap(plan);
  const progressGap = Math.ceil(1e5 / plan.startUnits.length);
  const statusNow = (): Status | undefined =>
    fleet.atRest ? "settled" : watch.diverged ? "diverged" : fleet.rounds >= cap ? "round-limit" : undefined;
  // The fleet runs on by itself through the rounds that nobody looks at.
  const isWatched = (round: number): boolean =>
    onRound !== undefined ||
    round % progressGap === 0 ||
    watch.wants(round - 1) ||
    Boolean(recorder?.wants(round));

  let status: Status | undefined;
  for (;;) {
    const round = fleet.rounds;
    status = statusNow();
    onRound?.(round, fleet.column(SHARE));
    if (recorder && (status || recorder.wants(round))) {
      const shareUnits = fleet.column(SHARE);
      recorder.add(round, {
        round,
        ...sampleOf(plan, { problem, optimum }, recorder.history.shown, shareUnits),
        shareSum: shareUnits.reduce((sum, units) => sum + units, 0) * plan.scale.unit,
        total: problem.total,
      });
    }
    if (status) break;
    onProgress?.(round);
    let next = round + 1;
    while (next < cap && !isWatched(next)) next++;
    fleet.runTo(next);
    if (watch.wants(fleet.rounds - 1)) watch.see(fleet.column(SYMBOL));
  }

  const traffic = new TrafficCount(plan);
  traffic.addRounds(fleet.rounds);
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
    traffic: traffic.totals(),
    breaches: [],
  };
}

export function runIdeal(plan: Plan, options: RunOptions): Result {
  const optimum = optimumOf(plan.problem);
  collectIfLarge(plan);
  const ending = runToEnd(plan, optimum, options);
  collectIfLarge(plan);
  return grade(plan, ending, optimum);
}
