/** Joining, leaving and release. Each takes two changes of the terms, with the neighbors' word in between. */
import {
  GONE,
  JOINING,
  LEAVING,
  MEMBER,
  MIN_SHIFT,
  SHEDDING,
  START_SHIFT,
  shiftOf,
  standingOf,
  TURN,
  VERSION,
} from "../../firmware/ledger/fleet-config.ts";
import { distancesFrom, neighborsOf, oppositePlace } from "../../plan/graph/graph.ts";
import type { Plan } from "../../plan/plan.ts";
import type { AgentReport } from "../agent-report.ts";
import { minOf } from "../audit.ts";
import type { Reports } from "../current-problem.ts";
import { IN_FORCE, refused, type Step, sendTerms, waitFor } from "./commands.ts";

function behind(reports: Reports, terms: number[], indices: number[]): number[] {
  return indices.filter((i) => reports[i]?.terms[VERSION] !== terms[VERSION]);
}

export function stepToJoin(plan: Plan, reports: Reports, terms: number[], index: number): Step {
  const isMember = (i: number): boolean => standingOf(terms, i) === MEMBER;
  const standing = standingOf(terms, index);
  if (standing === MEMBER) {
    const report = reports[index];
    const joined = report?.serial && report.confirmed && !standingOf(report.terms, index);
    return joined ? IN_FORCE : { state: "accepted", waitingFor: [index] };
  }
  if (standing === LEAVING) return sendTerms(plan, terms, [[index, TURN, -1]]);
  const near = neighborsOf(plan.graph, index).filter(isMember);
  if (near.length === 0)
    return refused(`None of the neighbors of "${plan.scenario.agents[index].id}" is a member.`);
  if (terms[SHEDDING]) return waitFor([]);
  // A neighbor that loses its flash must be able to learn from its own neighbors that this link is in use.
  const around = new Set([...near, ...near.flatMap((i) => neighborsOf(plan.graph, i)).filter(isMember)]);
  const late = standing === JOINING ? behind(reports, terms, [...around]) : [];
  return late.length > 0 ? waitFor(late) : sendTerms(plan, terms, [[index, TURN, 1]]);
}

/** What the board holds is read from its neighbors' frozen counters, so that it need not answer itself. */
function handOver(plan: Plan, reports: Reports, terms: number[], index: number): Step {
  const { graph, fleet } = plan;
  const lowestUnits = plan.lowestUnits[index];
  const baseUnits = plan.startUnits[index] + shiftOf(terms, fleet.terms, index, fleet.keeper);
  const edits: [number, number, number][] = [
    [index, TURN, 1],
    [index, MIN_SHIFT, lowestUnits - minOf(plan, index, terms)],
    [index, START_SHIFT, lowestUnits - baseUnits],
  ];
  for (const [place, j] of neighborsOf(graph, index).entries()) {
    if (j === fleet.keeper || standingOf(terms, j) >= GONE) continue;
    const link = (reports[j] as AgentReport).links[oppositePlace(graph, index, place)];
    edits.push([j, START_SHIFT, link.creditedUnits - link.paidUnits]);
  }
  return sendTerms(plan, terms, edits);
}

/** Unless the operator vouches that the device is off, the board itself must say that it has let go. */
export function stepToLeave(
  plan: Plan,
  reports: Reports,
  terms: number[],
  index: number,
  vouched: boolean,
): Step {
  const { agents } = plan.scenario;
  const standing = standingOf(terms, index);
  if (standing === GONE) return IN_FORCE;
  if (standing === JOINING) return stepToJoin(plan, reports, terms, index);
  if (index === plan.fleet.keeper) return refused(`"${agents[index].id}" keeps the total, and cannot leave.`);
  const witnesses = neighborsOf(plan.graph, index).filter((j) => standingOf(terms, j) < GONE);
  if (standing === MEMBER) {
    const stays = (i: number): boolean => i !== index && standingOf(terms, i) === MEMBER;
    const distances = distancesFrom(plan.graph, plan.fleet.keeper, stays);
    const stranded = agents.findIndex((_, i) => stays(i) && distances[i] < 0);
    if (stranded >= 0)
      return refused(`Without "${agents[index].id}", no links would lead to "${agents[stranded].id}".`);
    // Once its links are frozen, a neighbor without a record could never learn their counters.
    const absent = witnesses.filter((j) => !reports[j]?.serial);
    return absent.length > 0 ? waitFor(absent) : sendTerms(plan, terms, [[index, TURN, 1]]);
  }
  // A neighbor that has lost its flash since needs the links thawed, to learn their counters again.
  if (witnesses.some((j) => reports[j]?.serial === 0)) return sendTerms(plan, terms, [[index, TURN, -1]]);
  if (!vouched) witnesses.push(index);
  const late = new Set([
    ...behind(reports, terms, witnesses),
    ...witnesses.filter((j) => j !== index && !reports[j]?.serial),
  ]);
  return late.size > 0 ? waitFor([...late]) : handOver(plan, reports, terms, index);
}
