/** The agent and the field that stretch a fleet's ranges the most, for a refusal to name. */
import type { LoadedScenario } from "../../scenario/scenario.ts";
import { shapeOf } from "../costs/table.ts";
import type { Ranges } from "../problem/ranges.ts";

type Named = Pick<LoadedScenario, "scenario" | "locate">;

/** The place and the words for the limit at which `sizeAt` is greatest. */
function limitWithMost(
  { scenario, locate }: Named,
  { lower, upper }: Ranges["working"],
  sizeAt: (i: number, share: number) => number,
): string {
  let most = { size: -1, index: 0, field: "max" as "min" | "max" };
  for (const index of lower.keys()) {
    for (const [field, share] of [
      ["max", upper[index]],
      ["min", lower[index]],
    ] as const) {
      const size = sizeAt(index, share);
      if (size > most.size) most = { size, index, field };
    }
  }
  const { id, [most.field]: limit } = scenario.agents[most.index];
  return `${locate(["agents", most.index, most.field])}: "${id}" has ${limit === undefined ? `no ${most.field}` : `a ${most.field} of ${limit}`}`;
}

/** Such as: fleet.yaml, line 7: "b" has no min */
export function furthestLimit(named: Named, { working }: Ranges): string {
  return limitWithMost(named, working, (_, share) => Math.abs(share));
}

/** The same, for the limit at which a gradient is greatest. */
export function steepestLimit(named: Named, { working, bounded: { costs } }: Ranges): string {
  return limitWithMost(named, working, (i, share) => Math.abs(shapeOf(costs[i]).gradient(costs[i], share)));
}
