/** Refuses a plan in which any integer on a board could stop being exact. */

import { FINE } from "../../firmware/optimizer/layout.ts";
import { OverflowError } from "../../scenario/input-error.ts";
import type { Locate } from "../../scenario/scenario.ts";
import { isExact } from "../costs/fixed-point.ts";
import type { CostTerms } from "../costs/kind.ts";
import { largest } from "../numerics/aggregates.ts";
import { EXACT } from "../numerics/scale.ts";
import type { Plan } from "../plan.ts";
import { furthestLimit, steepestLimit } from "../tuning/culprits.ts";
import { widestPull } from "./law.ts";

/**
 * Distances are cut to the reach and symbols to the top before anything is multiplied, so these bounds hold
 * for any state, a diverging one too.
 */
export function proveExact(plan: Plan, costs: CostTerms[], locate: Locate, wall?: CostTerms): void {
  const { fleet, scale, scenario, ranges } = plan;
  const refuse = (what: string): never => {
    throw new OverflowError(
      `${what} would overflow a board's integers at q = ${scale.q} and a resolution of ` +
        `${scale.unit}. Raise q or ε, or narrow the limits.`,
    );
  };
  const inexact = costs.findIndex((cost) => !isExact(cost));
  if (inexact >= 0)
    refuse(
      `${locate(["agents", inexact, "cost"])}: the gradient of the cost of "${scenario.agents[inexact].id}"`,
    );

  const [rise, run] = fleet.limitTerms;
  const push = (fleet.reachUnits * rise) / run;
  // One step of the multiplier is at most the push; it never passes the range by more than that.
  if (!(rise > 0 && 4 * push <= EXACT) || (wall && !isExact(wall))) {
    refuse(`${furthestLimit({ scenario, locate }, ranges)}, and the limits' push`);
  }

  const gain = largest(plan.gains, 0);
  const pull = widestPull(plan.curve, { q: scale.q, top: fleet.top }) / (plan.curve?.worth ?? scale.q);
  const velocity = (gain * pull * (plan.graph.schedule ? 2 : 1) * FINE) / (FINE - fleet.momentum);
  if (!(velocity <= EXACT)) refuse(`${steepestLimit({ scenario, locate }, ranges)}, and a round's transfer`);
}
