/**
 * The planned integers that the audit's rules need, as a log stores them. A log is never planned again, so it
 * stays checkable whatever a later planner would choose. The live audit runs from this form too.
 */

import { neighborsOf } from "../../../plan/graph/graph.ts";
import type { Plan } from "../../../plan/plan.ts";
import type { AuditPlan } from "../../../protocol/v1/audit-plan.ts";

/** Amounts count share units; see `Settings` in firmware/v1/settings.ts. */
export interface LoggedAgent {
  id: string;
  start: number;
  min: number;
  lowest: number;
  step: number;
  on: number;
  /** In the order of the links in its reports. */
  neighbors: number[];
}

export interface LoggedPlan {
  id: number;
  /** A share unit is 10^−decimals. */
  decimals: number;
  keeper: number;
  terms: number[];
  costCells: number;
  agents: LoggedAgent[];
}

export function toLogged(plan: Plan): LoggedPlan {
  const { planId, keeper, terms } = plan.fleet;
  const agents = plan.scenario.agents.map(({ id }, i) => ({
    id,
    start: plan.startUnits[i],
    min: plan.minUnits[i],
    lowest: plan.lowestUnits[i],
    step: plan.stepUnits[i],
    on: plan.onUnits[i],
    neighbors: [...neighborsOf(plan.graph, i)],
  }));
  const { costCells } = plan;
  return { id: planId, decimals: plan.scale.decimals, keeper, terms, costCells, agents };
}

/** A link that only one end lists gets an `opposite` of −1. */
export function fromLogged({ id, decimals, keeper, terms, costCells, agents }: LoggedPlan): AuditPlan {
  const firstEnd = new Int32Array(agents.length + 1);
  for (const [i, { neighbors }] of agents.entries()) firstEnd[i + 1] = firstEnd[i] + neighbors.length;
  const endsTo = agents.map(
    ({ neighbors }, i) => new Map(neighbors.map((j, place) => [j, firstEnd[i] + place])),
  );
  const opposite = agents.flatMap(({ neighbors }, i) => neighbors.map((j) => endsTo[j]?.get(i) ?? -1));
  const column = (field: "start" | "min" | "lowest" | "step" | "on"): Float64Array =>
    Float64Array.from(agents, (agent) => agent[field]);
  return {
    scenario: { agents },
    scale: { decimals },
    fleet: { planId: id, keeper, terms },
    graph: {
      firstEnd,
      neighbor: Int32Array.from(agents.flatMap((agent) => agent.neighbors)),
      opposite: Int32Array.from(opposite),
    },
    costCells,
    startUnits: column("start"),
    minUnits: column("min"),
    lowestUnits: column("lowest"),
    stepUnits: column("step"),
    onUnits: column("on"),
  };
}
