/** The traffic of a run without a clock: its round frames exactly, and an estimate of all else. */
import { LINK_CELLS, TOTAL } from "../../firmware/optimizer/layout.ts";
import type { Traffic } from "../../grade/result.ts";
import { neighborsOf } from "../../plan/graph/graph.ts";
import type { Lockstep } from "../../plan/lockstep.ts";
import { LEAST_DELAY_MS } from "../../plan/timing.ts";
import { TrafficCount } from "../../protocol/traffic/count.ts";
import type { BoardReport } from "../../protocol/traffic/wire.ts";

export function trafficOf(fleet: Lockstep, count = new TrafficCount(fleet.plan)): Traffic {
  const { plan, rounds, optimizer } = fleet;
  const reports = new Map<number, BoardReport>();
  function reportOf(index: number): BoardReport {
    const known = reports.get(index);
    if (known) return known;
    const totalsUnits = neighborsOf(plan.graph, index).map(
      (_, place) => optimizer.linkRows[(plan.graph.firstEnd[index] + place) * LINK_CELLS + TOTAL],
    );
    const shareUnits = totalsUnits.reduce((share, units) => share + units, plan.startUnits[index]);
    const report = count.wire.reportAt({ index, rounds, shareUnits, totalsUnits });
    reports.set(index, report);
    return report;
  }
  count.addRounds(rounds);
  count.addSettling(reportOf);
  return count.totals(reportOf, plan.fleet.quietMs + rounds * LEAST_DELAY_MS);
}
