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
  // The forecast of the rounds is dear, and can only raise the cap. Few runs last long enough to need it.
  const leastCap = options.rounds ?? defaultRoundCap(plan, 1, 0);
  let cap = options.rounds;
  function isCapped(): boolean {
    if (fleet.rounds < leastCap) return false;
    cap ??= defaultRoundCap(plan);
    return fleet.rounds >= cap;
  }
  const progressGap = Math.ceil(1e5 / plan.startUnits.length);
  const statusNow = (): Status | undefined =>
    fleet.atRest ? "settled" : watch.diverged ? "diverged" : isCapped() ? "round-limit" : undefined;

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
    if (onRound || round % progressGap === 0) onProgress?.(round);
    fleet.round();
    if (watch.wants(round)) watch.see(fleet.column(SYMBOL));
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
