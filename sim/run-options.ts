import { expectedRounds } from "../grade/forecast.ts";
import { distance } from "../grade/grade.ts";
import type { Optimum } from "../grade/optimum.ts";
import { chatters } from "../plan/compatibility.ts";
import type { Plan } from "../plan/plan.ts";
import { costAt, type Problem } from "../plan/problem/problem.ts";
import type { Recorder, Sample } from "./history.ts";

export interface RunOptions {
  /** The run ends after this many rounds, settled or not. */
  rounds?: number;
  /** The shares after each round, from round 0. */
  onRound?: (round: number, shareUnits: Float64Array) => void;
  /** Each agent's first setpoint, then each change. Asking for these runs the fleet on a clock. */
  onSetpoint?: (ms: number, index: number, setpointUnits: number) => void;
  onProgress?: (round: number, ms?: number) => void;
  recorder?: Recorder;
  /** Has a small site that needs no clock run on one too, since only that can count the bytes of its offers. */
  countsOffers?: boolean;
}

/** Far more than a sound plan needs, and for a small fleet, all that fits in a few seconds. */
export function defaultRoundCap(plan: Plan, dearer = 1, expected = expectedRounds(plan)): number {
  const size = plan.gains.length + plan.startUnits.length;
  // A fleet that chatters runs to its cap, and its rounds are dear.
  if (chatters(plan.scenario, plan.curve))
    return Math.ceil(Math.max(2 * expected, Math.min(100 * expected, 5e6 / size / dearer)));
  return Math.ceil(Math.max(Math.min(1_000_000, 5e8 / size) / dearer, 20 * expected));
}

/** The part of a sample that follows from the shares. */
export function sampleOf(
  plan: Plan,
  goal: { problem: Problem; optimum: Optimum },
  shown: number[],
  shareUnits: Float64Array,
): Pick<Sample, "shares" | "error" | "costGap"> {
  const shares = shareUnits.map((units) => units * plan.scale.unit);
  return {
    shares: shown.map((i) => shares[i]),
    error: distance(shares, goal.optimum),
    costGap: costAt(goal.problem, shares) - goal.optimum.cost,
  };
}
