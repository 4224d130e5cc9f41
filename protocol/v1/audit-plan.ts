/** The little of a plan that an audit needs. A log stores it, so that it can be audited without planning again. */
import type { Adjacency } from "../../plan/graph/links.ts";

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
