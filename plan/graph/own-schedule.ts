import type { Plan } from "../plan.ts";

/** An agent's part of the fleet's table of gains. */
export function ownScheduleOf(
  { graph, lawTerms, fleet }: Plan,
  index: number,
): { lawTerms?: number[]; gainTable?: number[] } {
  if (!lawTerms) return {};
  const [first, last] = [graph.firstEnd[index], graph.firstEnd[index + 1]];
  return {
    lawTerms: [...lawTerms.subarray(0, last - first)],
    gainTable: fleet.gainTable?.slice(lawTerms[first], lawTerms[last]),
  };
}
