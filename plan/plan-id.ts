import { createHash } from "node:crypto";
import type { Plan } from "./plan.ts";

/** A 30-bit hash of all that two boards must agree on. Timers may differ between them, and are left out. */
export function planIdOf(plan: Plan): number {
  const { fleet, graph, scenario, scale } = plan;
  const hash = createHash("sha256");
  const { law = "link", map, limits } = scenario.protocol ?? {};
  const parts: string[] = [law, map?.type ?? "uniform", limits?.type ?? "hard", plan.membership];
  if (scenario.version === 2) parts.push("version 2", plan.proximal?.map ?? "plain", `${fleet.linkBand}`);
  const shared = [
    fleet.top,
    fleet.momentum,
    fleet.limitTerms,
    fleet.codes,
    fleet.tags,
    fleet.keeper,
    fleet.terms,
    ...(fleet.mapTerms || plan.soft
      ? [plan.soft?.shape, fleet.mapTerms, fleet.gainTable, fleet.softTerms]
      : []),
    ...(plan.coefficients ?? []),
    ...(plan.site?.offers ?? []),
  ];
  hash.update(
    JSON.stringify([scenario.name, scenario.agents.map((agent) => agent.id), parts, shared, scale]),
  );
  const { startUnits, lowestUnits, minUnits, maxUnits, costTerms, gains } = plan;
  for (const values of [
    startUnits,
    lowestUnits,
    minUnits,
    maxUnits,
    costTerms,
    gains,
    graph.firstEnd,
    graph.neighbor,
  ]) {
    hash.update(values);
  }
  return hash.digest().readUInt32BE() >>> 2;
}
