/** The bound on the error that holds for one run. */
import { keepersAim } from "../firmware/v1/ledger/changes.ts";
import { chatters } from "../plan/compatibility.ts";
import { shapeOf } from "../plan/costs/table.ts";
import { smallest } from "../plan/numerics/aggregates.ts";
import { priceOf } from "../plan/numerics/scale.ts";
import type { Plan } from "../plan/plan.ts";
import type { Problem } from "../plan/problem/problem.ts";
import { looseness } from "../plan/proximal/epsilon.ts";
import { epsilonFrom, leastCurvatureOf } from "../plan/tuning/accuracy.ts";
import { epsilonUnder } from "../plan/v1/accuracy.ts";
import type { Ending } from "./ending.ts";
import type { Optimum } from "./optimum.ts";

/** Under the proximal law. Only an agent whose symbol is at an end of the range can be further off than planned. */
function proximalEpsilonAt(
  plan: Plan,
  ending: Ending,
  shares: Float64Array,
  aim: Problem,
  best: Optimum,
): number | null {
  const { scale, steps, fleet } = plan;
  const { costs, lower, upper } = aim;
  const within = (i: number, x: number): number => Math.max(lower[i], Math.min(upper[i], x));
  let [loose, levels] = [0, plan.restLevels];
  // A board aims a slack above a min that is higher than its lowest.
  const isRaised = lower.some((least, i) => Math.round(least / scale.unit) > plan.lowestUnits[i]);
  let slack = (fleet.slackUnits + (isRaised ? fleet.slackUnits : plan.marginUnits) + 1) * scale.unit;
  for (const [i, share] of shares.entries()) {
    const past = Math.abs(share - within(i, share));
    loose += ending.multipliers[i] !== 0 || past > 0 ? 1 : looseness(costs[i], steps.stiffness);
    if (Math.abs(ending.symbols[i]) < fleet.top) continue;
    const off = Math.abs(
      shapeOf(costs[i]).gradient(costs[i], within(i, share)) - priceOf(scale, ending.symbols[i]),
    );
    [levels, slack] = [Math.max(levels, off / scale.q + plan.restLevels), Math.max(slack, past)];
  }
  // Of a curved cost, only the part around the share and the optimum counts.
  const curvatures = shares.map((share, i) => {
    const least = within(i, Math.min(share, best.shares[i]) - loose * slack);
    const most = within(i, Math.max(share, best.shares[i]) + loose * slack);
    return lower[i] < upper[i] ? shapeOf(costs[i]).curvature(costs[i], least, most)[0] : Infinity;
  });
  const epsilon = epsilonFrom(shares.length, levels, scale.q, smallest(curvatures), loose, slack);
  return plan.epsilon === null ? null : epsilon;
}

/** How far the keeper gives way, where the total leaves no room for everyone's margin. */
function wayUnitsOf(
  { scale, fleet, marginUnits, scenario }: Plan,
  { totalUnits }: Ending,
  { lower }: Problem,
): number {
  if (scenario.version === 2) return 0;
  const roomUnits = lower.reduce((rest, least) => rest - Math.round(least / scale.unit), totalUnits);
  return Math.max(0, -keepersAim(marginUnits, fleet.pullUnits, roomUnits));
}

/** The plan's ε allows for every limit that could bind. This one knows which did, and what was clipped. */
export function epsilonAt(
  plan: Plan,
  ending: Ending,
  shares: Float64Array,
  aim: Problem,
  best: Optimum,
): number | null {
  const { scale, steps, fleet, curve } = plan;
  const { costs, lower, upper } = aim;
  if (ending.status !== "settled") {
    if (!chatters(plan.scenario, curve) || plan.epsilon === null) return plan.epsilon;
    // The linear penalty never rests, but wherever it stops, the spread of the gradients bounds the error.
    const spread = Math.sqrt(
      costs.reduce((sum, cost, i) => sum + (shapeOf(cost).gradient(cost, shares[i]) - best.price) ** 2, 0),
    );
    return curve?.chatters ? null : spread / leastCurvatureOf(plan.ranges);
  }
  if (plan.proximal) return proximalEpsilonAt(plan, ending, shares, aim, best);
  const { working } = plan.ranges;
  let [limited, levels] = [0, plan.restLevels];
  for (const [i, share] of shares.entries()) {
    const shape = shapeOf(costs[i]);
    const past = Math.max(0, share - upper[i], lower[i] - share);
    // A push within the dead band leaves the multiplier at 0.
    const isPushed = share < lower[i] + plan.marginUnits * scale.unit || share >= upper[i];
    if (ending.multipliers[i] !== 0 || isPushed || shape.hasKinks?.(costs[i])) limited++;
    if (curve?.codes || Math.abs(ending.symbols[i]) < fleet.top) continue;
    const off = Math.abs(shape.gradient(costs[i], share) - priceOf(scale, ending.symbols[i]));
    levels = Math.max(levels, (off + past * steps.stiffness) / scale.q + plan.restLevels);
  }
  const leastCurvature = shares.map((share, i) => {
    const { curvature } = shapeOf(costs[i]);
    // Of a strongly convex cost, only the part between the share and the optimum counts.
    const between = [Math.min(share, best.shares[i]), Math.max(share, best.shares[i])] as const;
    return curvature(costs[i], working.lower[i], working.upper[i])[0] && curvature(costs[i], ...between)[0];
  });
  const epsilon = epsilonUnder(
    plan,
    { ...plan.ranges, bounded: aim, leastCurvature },
    limited,
    levels,
    best.price,
  );
  // Limits are rounded to whole units, devices with steps aim a margin above theirs, and a keeper may give way.
  const wayUnits = wayUnitsOf(plan, ending, aim);
  return epsilon === null ? null : epsilon + 2 * (limited * (1 + plan.marginUnits) + wayUnits) * scale.unit;
}
