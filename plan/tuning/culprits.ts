/** The agent and the field that stretch a fleet's ranges the most, for a refusal to name. */
import type { LoadedScenario } from "../../scenario/scenario.ts";
import { shapeOf } from "../costs/table.ts";
import type { Ranges } from "../problem/ranges.ts";

type Named = Pick<LoadedScenario, "scenario" | "locate">;

export interface Limit {
  index: number;
  field: "min" | "max";
}

/** The place and the words for one limit. */
export function limitNamed({ scenario, locate }: Named, { index, field }: Limit): string {
  const { id, [field]: limit } = scenario.agents[index];
  return `${locate(["agents", index, field])}: "${id}" has ${limit === undefined ? `no ${field}` : `a ${field} of ${limit}`}`;
}

/** The same, for the limit at which `sizeAt` is greatest. */
function limitWithMost(
  named: Named,
  { lower, upper }: Ranges["working"],
  sizeAt: (i: number, share: number) => number,
): string {
  let most: Limit & { size: number } = { size: -1, index: 0, field: "max" };
  for (const index of lower.keys()) {
    for (const [field, share] of [
      ["max", upper[index]],
      ["min", lower[index]],
    ] as const) {
      const size = sizeAt(index, share);
      if (size > most.size) most = { size, index, field };
    }
  }
  return limitNamed(named, most);
}

/** Such as: fleet.yaml, line 7: "b" has no min */
export function furthestLimit(named: Named, { working }: Ranges): string {
  return limitWithMost(named, working, (_, share) => Math.abs(share));
}

/** The same, for the limit at which a gradient is greatest. */
export function steepestLimit(named: Named, { working, bounded: { costs } }: Ranges): string {
  return limitWithMost(named, working, (i, share) => Math.abs(shapeOf(costs[i]).gradient(costs[i], share)));
}
