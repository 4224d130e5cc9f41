import type { Cost } from "../scenario.ts";
import type { CostKind } from "./kind.ts";
import { cpu, quadratic } from "./quadratic.ts";

const kinds: { [T in Cost["type"]]: CostKind<Extract<Cost, { type: T }>> } = { quadratic, cpu };

export function kindOf(cost: Cost): CostKind<Cost> {
  return kinds[cost.type] as CostKind<Cost>;
}
