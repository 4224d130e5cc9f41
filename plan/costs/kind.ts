import type { Parts } from "../../firmware/optimizer/optimizer.ts";
import type { Cost } from "../../scenario/scenario.ts";
import type { Range, Scale } from "../numerics/scale.ts";

/** A cost as a board computes its gradient. */
export interface CostTerms {
  terms: number[];
  /** The most that the board's gradient is off within reach of the origin, in gradient units. */
  errorUnits: number;
  /** The largest magnitude that the board meets on the way, which must stay exact. */
  largest: number;
}

/** A type of cost as a function. */
export interface CostShape<C> {
  /** Whether f″ depends on the share, so that a narrower range allows a larger step. */
  curved?: boolean;
  /** Where the cost has a value, ends left out; everywhere unless given. */
  domain?(cost: C): Range;
  /** Whether the gradient has jumps, at which a share rests as it does at a limit. */
  hasKinks?(cost: C): boolean;
  value(cost: C, x: number): number;
  gradient(cost: C, x: number): number;
  /** Bounds on f″ between two shares. */
  curvature(cost: C, lower: number, upper: number): [least: number, most: number];
  /** Where f″ can be 0 at a point: the longest distance over which the gradient changes by no more than this. */
  flatWidth?(cost: C, change: number): number;
  /** The largest share between the two whose gradient is at most the price; `lower` if there is none. */
  response(cost: C, price: number, lower: number, upper: number): number;
}

/** All that the planner needs to know of one type of cost. */
export interface CostKind<C> extends CostShape<C> {
  /** Why the cost is not convex between two shares, or undefined if it is. */
  flaw(cost: C, lower: number, upper: number): string | undefined;
  /** The same cost for a share that is `factor` times as large. */
  stretched(cost: C, factor: number): C;
  /** A curved gradient is right within the range, and held beyond it. */
  terms(cost: C, scale: Scale, originUnits: number, range?: Range): CostTerms;
  /** The cost, up to a constant, that a board's terms stand for. */
  fromTerms?(terms: number[], scale: Scale): Cost;
  /** What reads those terms on a board, under the plain law and under the proximal one. */
  part: Parts["gradient"];
  proximalPart: Parts["gradient"];
}
