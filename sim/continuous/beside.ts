/** The continuous-time law at the rounds that a run was sampled at, to be drawn beside it. */
import { known } from "../../grade/grade.ts";
import { statedOptimumOf } from "../../grade/optimum.ts";
import type { Result } from "../../grade/result.ts";
import type { Plan } from "../../plan/plan.ts";
import type { History } from "../history.ts";
import { sampleOf } from "../run-options.ts";
import { flowOf } from "./flow.ts";

/** Adds it to each sample, and returns where it ends. */
export function addContinuous(
  plan: Plan,
  { samples, shown }: History,
  onProgress?: (round: number) => void,
): NonNullable<Result["continuous"]> {
  const goal = { problem: plan.problem, optimum: statedOptimumOf(plan) };
  const flow = flowOf(
    plan,
    samples.map(({ round }) => round),
  );
  let shares: Float64Array = new Float64Array();
  for (const sample of samples) {
    shares = flow.next().value;
    sample.continuous = sampleOf(
      plan,
      goal,
      shown,
      shares.map((share) => share / plan.scale.unit),
    );
    onProgress?.(sample.round);
  }
  return { shares: [...shares], error: known(samples.at(-1)?.continuous?.error ?? null) };
}
