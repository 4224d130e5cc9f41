/** What the proximal law puts into the bound on the error at rest; docs/maths.md derives it. */
import { LEVEL } from "../../firmware/optimizer/layout.ts";
import { proximalQuadratic } from "../../firmware/optimizer/proximal/quadratic.ts";
import type { Cost } from "../../scenario/scenario.ts";
import { kindOf } from "../costs/table.ts";
import type { Groundwork } from "../groundwork.ts";
import { sum } from "../numerics/aggregates.ts";
import { hasWholeSteps } from "../problem/devices.ts";
import { epsilonFrom, leastCurvatureOf } from "../tuning/accuracy.ts";
import type { Choice } from "./choice.ts";

/** Rounding and Newton's last step leave g this far from the true one, in gradient units. */
const ROUNDING = 10;

export const isQuadratic = (cost: Cost): boolean => kindOf(cost).proximalPart === proximalQuadratic;

/** σ: how far a share can rest from the point whose gradient it sends. */
export function slackOf({ coder, stiffness }: Choice, q: number): number {
  return ((coder.priceBand + ROUNDING / LEVEL) * q) / stiffness;
}

/** The part of σ that an agent off its limits can use. A quadratic cost no steeper than ρ uses none. */
export function looseness(cost: Cost, stiffness: number): number {
  return isQuadratic(cost) ? Math.max(0, 1 - stiffness / kindOf(cost).curvature(cost, 0, 0)[1]) : 1;
}

/** ε, counting every limit that could bind. With a margin, or a min that can be raised, a share rests up to twice as far off. */
export function plannedEpsilon(
  { loaded, ranges }: Groundwork,
  choice: Choice,
  q: number,
  levels: number,
): number | null {
  const { costs } = ranges.bounded;
  const loose = ranges.limited + sum(costs.map((cost) => looseness(cost, choice.stiffness)));
  const { scenario } = loaded;
  const aimsAbove = hasWholeSteps(scenario) || scenario.events?.some(({ min }) => min !== undefined);
  const slack = slackOf(choice, q) * (aimsAbove ? 2 : 1);
  return epsilonFrom(costs.length, levels, q, leastCurvatureOf(ranges), Math.min(costs.length, loose), slack);
}
