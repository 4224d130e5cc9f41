/** How a version 2 fleet's room is cut into parts. It is plain data, and all of a plan that an audit needs. */
import { MEMBER, STANDBY } from "../firmware/ledger/membership.ts";
import { neighborsOf } from "./graph/graph.ts";
import { sum } from "./numerics/aggregates.ts";
import { MOST_UNITS } from "./numerics/scale.ts";
import type { Plan } from "./plan.ts";

/** The fields are those of `Settings` in firmware/settings.ts. An `onUnits` of 0 means none. */
export interface PlannedAgent {
  id: string;
  startParts: number;
  partsBefore: number;
  lowestUnits: number;
  minUnits: number;
  maxUnits: number;
  stepUnits: number;
  onUnits: number;
  firstStanding: number;
  neighbors: number[];
}

export interface LedgerPlan {
  planId: number;
  decimals: number;
  totalUnits: number;
  lowestSumUnits: number;
  wholeParts: number;
  isSite: boolean;
  hasMeter: boolean;
  agents: PlannedAgent[];
}

/**
 * A site's allocation is exact, so each board must be able to use all of it, though parts are rounded at the start,
 * in the pool and in each board's cut. This many parts to a unit, times the fleet's size squared, leave room for that.
 */
const SITE_GRAIN = 16;

/** Where gradient rounds run, a part is a unit under the planned total, and payments equal transfers. */
function wholePartsOf(plan: Plan, roomUnits: number): number {
  const count = plan.startUnits.length;
  const mostRoomUnits = Math.max(roomUnits, sum(plan.maxUnits) - sum(plan.lowestUnits), 1);
  if (plan.site) return Math.min(MOST_UNITS, SITE_GRAIN * count * count * mostRoomUnits);
  return roomUnits || Math.min(MOST_UNITS, mostRoomUnits);
}

const made = new WeakMap<Plan, LedgerPlan>();

export function ledgerPlanOf(plan: Plan): LedgerPlan {
  const known = made.get(plan);
  if (known) return known;
  const { scenario, totalUnits, lowestUnits, startUnits } = plan;
  const lowestSumUnits = sum(lowestUnits);
  const roomUnits = totalUnits - lowestSumUnits;
  const wholeParts = wholePartsOf(plan, roomUnits);
  let [taken, partsBefore] = [0, 0];
  const agents = scenario.agents.map(({ id, standby }, i): PlannedAgent => {
    taken += roomUnits ? startUnits[i] - lowestUnits[i] : 1;
    const partsAfter = Math.round(taken * (wholeParts / (roomUnits || startUnits.length)));
    const agent = {
      id,
      startParts: partsAfter - partsBefore,
      partsBefore,
      lowestUnits: lowestUnits[i],
      minUnits: plan.minUnits[i],
      maxUnits: plan.maxUnits[i],
      stepUnits: plan.stepUnits[i],
      onUnits: plan.onUnits[i],
      firstStanding: standby ? STANDBY : MEMBER,
      neighbors: neighborsOf(plan.graph, i),
    };
    partsBefore = partsAfter;
    return agent;
  });
  const ledger: LedgerPlan = {
    planId: plan.fleet.planId,
    decimals: plan.scale.decimals,
    totalUnits,
    lowestSumUnits,
    wholeParts,
    isSite: plan.site !== undefined,
    hasMeter: scenario.meter !== undefined,
    agents,
  };
  made.set(plan, ledger);
  return ledger;
}
