/** Where a version 2 fleet waits for an operator, and what would end the wait. */
import { FENCED, GONE } from "../../firmware/ledger/membership.ts";
import { holdsFact } from "../../protocol/fleet-facts.ts";
import { deadNeighborAdvice, releasedReason, waitingReason } from "./advice.ts";
import type { FleetState } from "./fleet-state.ts";

export function troublesOf(auditor: FleetState, nowMs: number): string[] {
  const { plan, facts, setup } = auditor;
  const live = auditor.liveReports(nowMs);
  const [waiting, released, fenced]: string[][] = [[], [], []];
  const advice = new Set<string>();
  for (const [index, { id, lowestUnits, neighbors }] of plan.agents.entries()) {
    const [report, standing] = [live[index], auditor.standingOf(index)];
    if (standing === FENCED) fenced.push(id);
    else if (standing === GONE) {
      if (report && !holdsFact(report, facts[1 + index]) && report.setpointUnits > lowestUnits)
        released.push(id);
    } else if (report && !report.recorded) {
      waiting.push(id);
      for (const j of neighbors.filter((other) => !live[other] && auditor.standingOf(other) < FENCED))
        advice.add(deadNeighborAdvice(auditor.idOf(j), setup.releasable.includes(j) ? "" : undefined));
    }
  }
  return [
    ...(released.length > 0 ? [releasedReason(released)] : []),
    ...fenced.map(
      (id) =>
        `A release or a return of ${id} is half done. ` +
        `Finish it with "sumkeep set --agent ${id} --release" or "sumkeep set --agent ${id} --join".`,
    ),
    ...(waiting.length > 0 ? [waitingReason(waiting, advice)] : []),
  ];
}
