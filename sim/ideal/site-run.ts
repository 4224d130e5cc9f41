/** A site without a clock: every board has every first offer, so all come to the one allocation. */
import { allocate } from "../../firmware/sites/allocate.ts";
import type { Result } from "../../grade/result.ts";
import { gradeSite } from "../../grade/sites/grade.ts";
import { sum } from "../../plan/numerics/aggregates.ts";
import type { Plan } from "../../plan/plan.ts";
import type { Site } from "../../plan/sites/site.ts";
import { TrafficCount } from "../../protocol/traffic/count.ts";
import type { RunOptions } from "../run-options.ts";

export function runSite(plan: Plan, site: Site, { onRound }: RunOptions): Result {
  const { problem, totalUnits } = plan;
  const setpointUnits = allocate(site.offers, totalUnits);
  // It does not matter who holds what no device takes.
  const shareUnits = Float64Array.from(setpointUnits);
  shareUnits[0] += totalUnits - sum(setpointUnits);
  onRound?.(0, shareUnits);
  return gradeSite(plan, site, {
    status: "settled",
    rounds: 0,
    problem,
    totalUnits,
    shareUnits,
    setpointUnits,
    offers: site.offers,
    symbols: [],
    multipliers: [],
    clipped: false,
    sumErrorUnits: 0,
    traffic: { ...new TrafficCount(plan).totals(), socketBytes: null },
    breaches: [],
  });
}
