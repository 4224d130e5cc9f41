/** One run of a sweep, boiled down to a few figures. */

import { expectedRounds } from "../../grade/forecast.ts";
import { aimedOptimumOf } from "../../grade/optimum.ts";
import type { Result, Status, Traffic } from "../../grade/result.ts";
import type { Plan } from "../../plan/plan.ts";
import { InputError } from "../../scenario/input-error.ts";
import type { LoadedScenario } from "../../scenario/scenario.ts";
import { simulate } from "../run.ts";
import { defaultRoundCap } from "../run-options.ts";
import { instanceOf, resized } from "./instances.ts";
import { planOf, type Setting } from "./settings.ts";

/** The runs that release 0.1.0 stored lack these. */
type Added = "socketBytes" | "restBytesPerHour";

export interface Measured extends Omit<Traffic, Added>, Partial<Pick<Traffic, Added>> {
  status: Status;
  /** Null with several resources. */
  q: number | null;
  frameBits: number;
  epsilon: number | null;
  /** Null where the optimum is unknown. */
  error: number | null;
  clipped: boolean;
  rounds: number;
  /** From this round on, the error stayed within the planned ε. */
  roundsToEpsilon: number | null;
  /** The first promise that the run broke, as a sentence. */
  broken?: string;
}

export type Outcome = Measured | { status: "refused"; reason: string };

/** A sweep is meant to meet settings that never settle, so it gives up on them sooner than one run does. */
export function patientRounds(plan: Plan): number {
  const { events = [], faults = {} } = plan.scenario;
  const upsets = Object.values(faults).reduce(
    (sum, count) => sum + count,
    events.length + plan.faults.length,
  );
  const expected = expectedRounds(plan);
  return Math.min(defaultRoundCap(plan, 1, expected), (1 + 2 * upsets) * Math.max(5000, 30 * expected));
}

/** To diverge, run out of rounds or clip is a finding about the setting. All else that fails is a broken promise. */
export function brokenBy({ failures }: Pick<Result, "failures">): string | undefined {
  return failures.find(
    (failure) => !/^The run diverged|^The fleet had not settled|were clipped/.test(failure),
  );
}

export function measure(plan: Plan, rounds = patientRounds(plan)): Measured {
  const { epsilon, scale } = plan;
  // Events move the optimum on the way.
  const optimum = epsilon === null || plan.scenario.events ? undefined : aimedOptimumOf(plan);
  let lastOutside = -1;
  const onRound =
    optimum &&
    ((round: number, shareUnits: Float64Array): void => {
      let square = 0;
      for (let i = 0; i < shareUnits.length; i++)
        square += (shareUnits[i] * scale.unit - optimum.shares[i]) ** 2;
      if (!(Math.sqrt(square) <= (epsilon ?? 0))) lastOutside = round;
    });
  const result = simulate(plan, { rounds, onRound, countsOffers: true });
  return {
    status: result.status,
    q: result.q,
    frameBits: result.bits,
    epsilon: result.epsilon,
    error: result.error,
    clipped: result.clipped,
    rounds: result.rounds,
    roundsToEpsilon: optimum && lastOutside < result.rounds ? lastOutside + 1 : null,
    ...result.traffic,
    broken: brokenBy(result),
  };
}

/** What `attempt` gives, or the planner's reason for refusing it. */
export function unlessRefused<T>(attempt: () => T): T | InputError {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

export function outcomeOf(loaded: LoadedScenario, setting: Setting, seed: number, rounds?: number): Outcome {
  const outcome = unlessRefused(() => {
    const scenario = resized(loaded.scenario, setting.agents ?? loaded.scenario.agents.length);
    return measure(planOf(instanceOf({ ...loaded, scenario }, seed), setting), rounds);
  });
  return outcome instanceof InputError ? { status: "refused", reason: outcome.message } : outcome;
}
