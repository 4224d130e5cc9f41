/** What the proximal law puts into the bound on the error at rest; docs/maths.md derives it. */
import { LEVEL } from "../../firmware/optimizer/layout.ts";
import { PRICE_BAND } from "../../firmware/optimizer/proximal/limit.ts";
import { proximalQuadratic } from "../../firmware/optimizer/proximal/quadratic.ts";
import type { Cost, Scenario } from "../../scenario/scenario.ts";
import { kindOf } from "../costs/table.ts";
import { sum } from "../numerics/aggregates.ts";
import { hasWholeSteps } from "../problem/devices.ts";
import type { Ranges } from "../problem/ranges.ts";
import { epsilonFrom, leastCurvatureOf } from "../tuning/accuracy.ts";

/** Rounding and Newton's last step leave g this far from the true one, in gradient units. */
const ROUNDING = 10;

export const isQuadratic = (cost: Cost): boolean => kindOf(cost).proximalPart === proximalQuadratic;

/** σ: how far a share can rest from the point whose gradient it sends. */
export function slackOf(q: number, stiffness: number): number {
  return (((PRICE_BAND + ROUNDING) / LEVEL) * q) / stiffness;
}

/** The part of σ that an agent off its limits can use. A quadratic cost no steeper than ρ uses none. */
export function looseness(cost: Cost, stiffness: number): number {
  return isQuadratic(cost) ? Math.max(0, 1 - stiffness / kindOf(cost).curvature(cost, 0, 0)[1]) : 1;
}

/** ε, counting every limit that could bind. With a margin, a share rests up to twice as far off. */
export function plannedEpsilon(
  scenario: Scenario,
  ranges: Ranges,
  q: number,
  stiffness: number,
  levels: number,
): number | null {
  const { costs } = ranges.bounded;
  const loose = Math.min(costs.length, ranges.limited + sum(costs.map((cost) => looseness(cost, stiffness))));
  const slack = slackOf(q, stiffness) * (hasWholeSteps(scenario) ? 2 : 1);
  return epsilonFrom(costs.length, levels, q, leastCurvatureOf(ranges), loose, slack);
}
