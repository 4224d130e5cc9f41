import type { Cost } from "../../scenario/scenario.ts";
import { custom } from "./custom.ts";
import type { CostKind, CostShape } from "./kind.ts";
import { log } from "./log.ts";
import { piecewise } from "./piecewise.ts";
import { polynomial, quartic } from "./polynomial.ts";
import { cpu, quadratic } from "./quadratic.ts";
import { walledShape } from "./walled.ts";

type Typed = Exclude<Cost["type"], "walled">;

const kinds: { [T in Typed]: CostKind<Extract<Cost, { type: T }>> } = {
  quadratic,
  cpu,
  quartic,
  polynomial,
  piecewise,
  log,
  custom,
};

/** For a cost that a scenario can hold. */
export function kindOf(cost: Cost): CostKind<Cost> {
  return kinds[cost.type as Typed] as CostKind<Cost>;
}

const walled = walledShape(shapeOf) as CostShape<Cost>;

export function shapeOf(cost: Cost): CostShape<Cost> {
  return cost.type === "walled" ? walled : kindOf(cost);
}
