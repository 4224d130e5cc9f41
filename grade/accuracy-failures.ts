/** Where a result falls short of the accuracy that was asked for, or of the default, and what to try then. */

import { chatters, stalls } from "../plan/compatibility.ts";
import type { Plan } from "../plan/plan.ts";
import { DEFAULT_TOLERANCE } from "../plan/tuning/accuracy.ts";
import type { Result } from "./result.ts";

/** The cost that the fleet's optimizer reached, beside the least that it could. */
export interface CostGap {
  cost: number;
  optimalCost: number;
  /** The size that the gap is measured against: the optimal cost's, unless that is zero. */
  size: number;
}

type Judgment = Pick<Result, "failures" | "warnings">;

const UNKNOWN_OPTIMUM =
  "The optimum is unknown: none was found that passes the optimality conditions, so the accuracy is not checked. " +
  "See that each cost is convex and finite, and give each agent a min and a max.";

/** A run says this only when it has kept whatever ε it has. */
export const AIM = "the aim is 0.01%.";

const RUN_LONGER = "Let it run longer.";

export const notSettledText = (rounds: number): string =>
  `The fleet had not settled after ${rounds} ${rounds === 1 ? "round" : "rounds"}.`;

const short = (value: number): number => Number(value.toPrecision(4));

function gapText({ cost, optimalCost, size }: CostGap): string {
  const side = cost < optimalCost ? "below" : "above";
  const gap = Math.abs(cost - optimalCost);
  return size === Math.abs(optimalCost)
    ? `The cost is ${short((100 * gap) / size)}% ${side} the optimum`
    : `The cost is ${short(gap)} ${side} an optimum of 0, or ${short((100 * gap) / size)}% of the costs at stake`;
}

function remedy({ scenario }: Plan, { clipped }: Result, otherwise: string): string {
  const first = clipped ? "Gradients were clipped: give more bits, or a larger q." : otherwise;
  return scenario.version === 2
    ? first
    : `${first} Or try version 2, which suits limits and flat or steep costs better: see "sumkeep upgrade".`;
}

/** What would bring a fleet that rests too far off nearer. */
function finerAdvice({ scenario, curve, proximal }: Plan, { q }: Result): string {
  if (stalls(scenario, curve)) return "Use the node law.";
  // The planner has already taken the finest level that the range of the shares allows.
  const unlimited = scenario.agents.find(({ min, max }) => min === undefined || max === undefined);
  return proximal && unlimited && scenario.protocol?.map?.q === undefined
    ? `Shares may range too far for a board's integers: give each agent a min and a max, first "${unlimited.id}".`
    : `Give a q below ${short(q)}.`;
}

/** A penalty or a barrier was the user's choice, so only an ε that was asked for counts its shift. */
export function judgeAccuracy(plan: Plan, result: Result, gap: CostGap): Judgment {
  const { epsilon: wanted, protocol, channel, resolution } = plan.scenario;
  const { status, error, soft, clipped } = result;
  const aimed = soft ?? result;
  const hasOwnLevel = [protocol?.map?.q, channel?.bits, resolution].some((given) => given !== undefined);
  const met: Judgment = { failures: [], warnings: [] };
  const failed = (...sentences: string[]): Judgment => ({ ...met, failures: [sentences.join(" ")] });
  const finer = finerAdvice(plan, result);
  const missed = (what: string, advice = finer): Judgment => failed(what, remedy(plan, result, advice));

  if (status === "diverged")
    return failed("The run diverged: the step is too large for this graph. Lower it, or leave it out.");
  if (status === "round-limit" && !chatters(plan.scenario, plan.curve)) {
    const reached = Number.isNaN(gap.optimalCost) ? "" : ` ${gapText(gap)}.`;
    const what = `${notSettledText(result.rounds)}${reached}`;
    // The proximal law clips on its way by design, and the planner's own range holds the gradients at rest.
    return plan.proximal && !hasOwnLevel ? failed(what, RUN_LONGER) : missed(what, RUN_LONGER);
  }
  if (error === null || aimed.error === null) return failed(UNKNOWN_OPTIMUM);
  if (aimed.epsilon !== null && aimed.error > aimed.epsilon)
    return missed(`The error (${short(aimed.error)}) is above its bound ε (${short(aimed.epsilon)}).`);
  if (wanted !== undefined) {
    if (error <= wanted) return met;
    const above = `The error (${short(error)}) is above the ε asked for (${wanted}).`;
    return soft?.shift && soft.shift > wanted / 2
      ? failed(above, `The ${soft.type} shifts the optimum by ${short(soft.shift)}. Use hard limits.`)
      : missed(above, status === "settled" ? finer : "Give a smaller step.");
  }

  if (hasOwnLevel && plan.epsilon !== null) {
    return clipped && aimed.error > plan.epsilon
      ? missed(`The error (${short(aimed.error)}) is above the planned ε (${short(plan.epsilon)}).`)
      : met;
  }
  if (Math.abs(gap.cost - gap.optimalCost) <= DEFAULT_TOLERANCE * gap.size) return met;
  // Chatter and a level of the user's own promise no accuracy, so there the gap is only told.
  if (status === "round-limit" || (hasOwnLevel && !clipped))
    return { ...met, warnings: [`${gapText(gap)}, and this run was promised no accuracy.`] };
  return missed(`${gapText(gap)}; ${AIM}`);
}
