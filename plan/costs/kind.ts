import type { Part } from "../parts.ts";
import type { Scale } from "../scale.ts";
import type { Cost } from "../scenario.ts";

/** A cost as a board computes its gradient. */
export interface CostTerms {
  terms: number[];
  /** The most that the board's gradient is off within reach of the origin, in gradient units. */
  errorUnits: number;
  /** The largest magnitude that the board meets on the way, which must stay exact. */
  largest: number;
}

/** All that the planner needs to know of one type of cost. */
export interface CostKind<C> {
  value(cost: C, x: number): number;
  gradient(cost: C, x: number): number;
  /** Bounds on f″ between two shares. */
  curvature(cost: C, lower: number, upper: number): [least: number, most: number];
  /** The largest share between the two whose gradient is at most the price; `lower` if there is none. */
  response(cost: C, price: number, lower: number, upper: number): number;
  /** Why the cost is not convex between two shares, or undefined if it is. */
  flaw(cost: C, lower: number, upper: number): string | undefined;
  terms(cost: C, scale: Scale, originUnits: number): CostTerms;
  /** The cost, up to a constant, that a board's terms stand for. */
  fromTerms?(terms: number[], scale: Scale): Cost;
  part: Part<"gradient">;
}
