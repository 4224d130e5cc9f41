/** What the answer key makes of a run's result. Benchmarks use it too, so it must not import vitest. */
import { answerKey, costOf } from "./answer-key.ts";

const TOLERANCE = 1e-4;

export function judge(scenario, result) {
  const key = answerKey(scenario);
  const setpoints = result.agents.map(({ setpoint }) => Number(setpoint));
  const gap = Math.abs(costOf(scenario, setpoints) / key.cost - 1);
  const error = Math.hypot(...result.agents.map(({ share }, i) => Number(share) - key.shares[i]));
  return {
    optimalCost: key.cost,
    gap,
    error,
    isRight: result.status === "settled" && gap <= TOLERANCE,
    isSaidToFail: result.failures.length > 0,
    // An optimum that is given as unknown is not a wrong one.
    hasWrongOptimum: result.optimalCost !== null && !(Math.abs(result.optimalCost / key.cost - 1) <= 1e-6),
  };
}
