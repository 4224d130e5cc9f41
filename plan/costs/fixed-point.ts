/** Every agent's cost as the integers that its board keeps. */

import { LEVEL } from "../../firmware/optimizer/layout.ts";
import type { Cost } from "../../scenario/scenario.ts";
import type { Operations } from "../events.ts";
import { EXACT } from "../numerics/scale.ts";
import type { Plan } from "../plan.ts";
import type { CostTerms } from "./kind.ts";
import { kindOf } from "./table.ts";

export type CostSetting = Pick<Plan, "scale" | "ranges" | "startUnits" | "soft">;

export function termsFor(
  { scale, ranges, startUnits, soft }: CostSetting,
  index: number,
  cost: Cost,
): CostTerms {
  const kind = kindOf(cost);
  const { lower, upper } = ranges.working;
  // With a wall, the range ends where the price could, which may be on a kink that must still be felt.
  return kind.terms(
    cost,
    scale,
    startUnits[index],
    soft && !kind.curved ? undefined : [lower[index], upper[index]],
  );
}

/** Each agent's terms; and all of them in rows of equal length, with room for the costs that events bring. */
export function fleetTermsOf(
  setting: CostSetting,
  stated: Cost[],
  { agentEvents }: Operations,
): { costs: CostTerms[]; table: Pick<Plan, "costTerms" | "costCells"> } {
  const costs = stated.map((cost, i) => termsFor(setting, i, cost));
  const later = agentEvents.flatMap(({ cost, index }) => (cost ? termsFor(setting, index, cost) : []));
  const costCells = costs.concat(later).reduce((most, { terms }) => Math.max(most, terms.length), 0);
  const costTerms = new Float64Array(costs.length * costCells);
  for (const [i, { terms }] of costs.entries()) costTerms.set(terms, i * costCells);
  return { costs, table: { costTerms, costCells } };
}

/** Whether a board computes this cost's gradient without overflow, and to within a level. */
export function isExact(cost: CostTerms): boolean {
  return cost.largest <= EXACT && cost.errorUnits <= LEVEL;
}
