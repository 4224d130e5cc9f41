/** The rounds of a run on an ideal channel, for one total or for several resources. */
import type { Status } from "../../grade/result.ts";
import { largest } from "../../plan/numerics/aggregates.ts";
import type { Plan } from "../../plan/plan.ts";
import { defaultRoundCap } from "../run-options.ts";

interface Course {
  /** One for each resource. */
  plans: Plan[];
  /** The user's cap on the rounds. */
  rounds?: number;
  /** See `defaultRoundCap`. */
  dearer?: number;
  hasDiverged?(): boolean;
  /** Before the first round, and after each. */
  look(isLast: boolean): void;
}

export function runRounds(
  fleet: { rounds: number; atRest: boolean; round(): void },
  { plans, rounds, dearer, hasDiverged, look }: Course,
): Status {
  const capFor = (expected?: number): number =>
    rounds ?? largest(plans.map((plan) => defaultRoundCap(plan, dearer, expected)));
  // The forecast of the rounds is dear, and can only raise the cap. Few runs last long enough to need it.
  const leastCap = capFor(0);
  let cap: number | undefined;
  function statusNow(): Status | undefined {
    if (fleet.atRest) return "settled";
    if (hasDiverged?.()) return "diverged";
    if (fleet.rounds < leastCap) return undefined;
    cap ??= capFor();
    return fleet.rounds >= cap ? "round-limit" : undefined;
  }

  for (; ; fleet.round()) {
    const status = statusNow();
    look(status !== undefined);
    if (status) return status;
  }
}
