/** The states that a trial takes a changing fleet through after its first rest, so that its settings suit them too. */

import { COST, MAX, MIN, SHARE } from "../../firmware/optimizer/layout.ts";
import { startUnits } from "../../firmware/rounds/aims.ts";
import { termsFor } from "../costs/fixed-point.ts";
import type { Groundwork } from "../groundwork.ts";
import type { Lockstep } from "../lockstep.ts";
import { largest, smallest, sum } from "../numerics/aggregates.ts";
import type { Problem } from "../problem/problem.ts";

/** Parts of the way from the least total that is expected to the greatest. */
const PROBES = [0.15, 0.75];

/** A missing limit counts as this many times the agent's start. */
function sumWithin(limits: Float64Array, start: Float64Array, times: number): number {
  return sum(
    limits.map((limit, i) => (Number.isFinite(limit) ? limit : start[i] + (times - 1) * Math.abs(start[i]))),
  );
}

/** As the last of its events leaves the fleet. One that is no member is held at its min. */
export function afterEvents({ stated, loaded: { scenario }, operations }: Groundwork): Problem {
  const [costs, lower, upper] = [stated.costs.slice(), stated.lower.slice(), stated.upper.slice()];
  const isAway = scenario.agents.map(({ standby }) => standby === true);
  for (const { index, cost, min, max, action } of operations.agentEvents.toSorted(
    (a, b) => a.atMs - b.atMs,
  )) {
    costs[index] = cost ?? costs[index];
    const [least, most] = [Number(min ?? lower[index]), Number(max ?? upper[index])];
    // A board refuses limits that cross.
    if (least <= most) [lower[index], upper[index]] = [least, most];
    if (action) isAway[index] = action !== "join";
  }
  for (const [i, away] of isAway.entries())
    if (away) [lower[i], upper[i]] = [stated.lower[i], stated.lower[i]];
  const last = scenario.events
    ?.toSorted((a, b) => a.atMs - b.atMs)
    .findLast(({ total }) => total !== undefined);
  return { total: Number(last?.total ?? stated.total), costs, lower, upper };
}

/** A total that leaves no choice has no price to suit, and would only favor the stiffest ρ. */
export const leavesChoice = ({ total, lower, upper }: Problem): boolean =>
  total > sum(lower) && total < sum(upper);

/** A low and a high total between two others; by default, between the sums of the limits. */
export function probesOf(
  { stated, start }: Groundwork,
  least = sumWithin(stated.lower, start, 0),
  most = sumWithin(stated.upper, start, 2),
): Problem[] {
  return PROBES.map((way) => ({ ...stated, total: least + way * (most - least) })).filter(leavesChoice);
}

/** For a fleet that changes: probes of the totals that it is to expect, and then the state in which a run ends. */
export function stagesOf(ground: Groundwork): Problem[] {
  const { events = [], meter } = ground.loaded.scenario;
  const planned = ground.stated.total;
  const totals = [planned, ...events.flatMap(({ total }) => (total === undefined ? [] : Number(total)))];
  const probes = meter
    ? probesOf(ground, undefined, planned)
    : totals.length > 1
      ? probesOf(ground, smallest(totals), largest(totals))
      : probesOf(ground);
  return probes.concat(events.length > 0 ? [afterEvents(ground)].filter(leavesChoice) : []);
}

/** Puts a resting fleet from one state into the next, as its boards would on hearing of the changes. */
export function enterStage(fleet: Lockstep, before: Problem, stage: Problem): void {
  const { plan, rowCells } = fleet;
  const rows = fleet.optimizer.agentRows;
  const { unit } = plan.scale;
  const roomUnits = plan.totalUnits - sum(plan.lowestUnits);
  const worth = (stage.total - before.total) / unit / (roomUnits || plan.startUnits.length);
  for (let i = 0, at = 0, partsBefore = 0; i < plan.startUnits.length; i++, at += rowCells) {
    const parts = roomUnits ? plan.startUnits[i] - plan.lowestUnits[i] : 1;
    rows[at + SHARE] += startUnits(0, partsBefore, parts, worth);
    partsBefore += parts;
    if (stage.lower[i] !== before.lower[i]) rows[at + MIN] = Math.round(stage.lower[i] / unit);
    if (stage.upper[i] !== before.upper[i]) rows[at + MAX] = Math.round(stage.upper[i] / unit);
    if (stage.costs[i] !== before.costs[i]) rows.set(termsFor(plan, i, stage.costs[i]).terms, at + COST);
  }
}
