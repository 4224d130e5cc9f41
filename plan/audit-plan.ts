/** The little of a plan that an audit needs. A log stores it, so that it can be audited without planning again. */
import type { Adjacency } from "./graph.ts";

export interface AuditPlan {
  scenario: { agents: { id: string }[] };
  scale: { decimals: number };
  fleet: { planId: number; keeper: number; terms: number[] };
  graph: Adjacency;
  costCells: number;
  startUnits: ArrayLike<number>;
  minUnits: ArrayLike<number>;
  lowestUnits: ArrayLike<number>;
  stepUnits: ArrayLike<number>;
  onUnits: ArrayLike<number>;
}

/** A copy that JSON holds whole. */
export function auditPlanOf(plan: AuditPlan): AuditPlan {
  const { fleet, graph } = plan;
  return {
    scenario: { agents: plan.scenario.agents.map(({ id }) => ({ id })) },
    scale: { decimals: plan.scale.decimals },
    fleet: { planId: fleet.planId, keeper: fleet.keeper, terms: fleet.terms },
    graph: {
      firstEnd: Array.from(graph.firstEnd),
      neighbor: Array.from(graph.neighbor),
      opposite: Array.from(graph.opposite),
    },
    costCells: plan.costCells,
    startUnits: Array.from(plan.startUnits),
    minUnits: Array.from(plan.minUnits),
    lowestUnits: Array.from(plan.lowestUnits),
    stepUnits: Array.from(plan.stepUnits),
    onUnits: Array.from(plan.onUnits),
  };
}
