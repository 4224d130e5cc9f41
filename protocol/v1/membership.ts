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
} from "../../firmware/v1/ledger/fleet-config.ts";
import { distancesFrom, neighborsOf, oppositePlace } from "../../plan/graph/graph.ts";
import type { Plan } from "../../plan/plan.ts";
import { IN_FORCE, refused, type Step, waitFor } from "../changes/step.ts";
import type { AgentReport } from "./agent-report.ts";
import { awaitedWitnesses, minOf } from "./audit.ts";
import { sendTerms } from "./commands.ts";
import { type Reports, termsOf } from "./current-problem.ts";

/**
 * Those that have not got the keeper's terms by way of boards that are not gone. A board that loses its record waits
 * for just such neighbors, so the others would get these terms back, however many records were lost on that way.
 */
function behind(plan: Plan, reports: Reports, terms: number[], indices: number[]): number[] {
  const knows = (i: number): boolean => reports[i]?.terms[VERSION] === terms[VERSION];
  const relays = (i: number): boolean => knows(i) && standingOf(terms, i) !== GONE;
  const distances = distancesFrom(plan.graph, plan.fleet.keeper, relays);
  return indices.filter((i) => distances[i] < 0);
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
  // One that is leaving counts too, since it may still take itself for a member.
  const beyond = near.flatMap((i) => neighborsOf(plan.graph, i)).filter((i) => standingOf(terms, i) < GONE);
  const around = new Set([...near, ...beyond]);
  const late = standing === JOINING ? behind(plan, reports, terms, [...around]) : [];
  return late.length > 0 ? waitFor(late) : sendTerms(plan, terms, [[index, TURN, 1]]);
}

/**
 * What a board without a record holds, leaving out its link to `dead`; undefined until each other neighbor has a record
 * and is bound to its present life, after which their counters can only move in its favor.
 */
function knownHolding(
  plan: Plan,
  reports: Reports,
  terms: number[],
  index: number,
  dead: number,
): number | undefined {
  const report = reports[index];
  if (report?.setpointUnits === undefined) return undefined;
  let units = plan.startUnits[index] + shiftOf(terms, plan.fleet.terms, index, plan.fleet.keeper);
  for (const [place, j] of neighborsOf(plan.graph, index).entries()) {
    if (j === dead || standingOf(terms, j) >= GONE) continue;
    const there = reports[j];
    const far = there?.serial ? there.links[oppositePlace(plan.graph, index, place)] : undefined;
    if (far?.peerLife !== report.life || standingOf(terms, j) || standingOf(there?.terms ?? [], j))
      return undefined;
    units += far.paidUnits - far.creditedUnits;
  }
  return units;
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
    const { serial, links } = reports[j] as AgentReport;
    const link = links[oppositePlace(graph, index, place)];
    // Without a record nobody knows how the two split what they held. So both get their lowest, and the keeper the rest.
    const gainUnits = serial
      ? link.creditedUnits - link.paidUnits
      : plan.lowestUnits[j] - (knownHolding(plan, reports, terms, j, index) as number);
    edits.push([j, START_SHIFT, gainUnits]);
  }
  return sendTerms(plan, terms, edits);
}

/** Why the others cannot do without a silent board's word, or undefined. */
export function obstacleToRelease(plan: Plan, reports: Reports, index: number): string | undefined {
  if (reports[index]) return undefined;
  const { agents } = plan.scenario;
  const terms = termsOf(plan, reports);
  const isBlank = (i: number): boolean => reports[i]?.serial === 0 && standingOf(terms, i) < GONE;
  const waiting = neighborsOf(plan.graph, index).filter(isBlank);
  if (waiting.includes(plan.fleet.keeper))
    return `The keeper has no record, and can change nothing until it has heard "${agents[index].id}".`;
  const unknown = waiting.find((j) => neighborsOf(plan.graph, j).some(isBlank));
  return unknown === undefined || (standingOf(terms, index) >= GONE && reports[plan.fleet.keeper]?.serial)
    ? undefined
    : `"${agents[unknown].id}" and a neighbor of it have no record, and must hear "${agents[index].id}".`;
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
  if (standing === GONE) {
    if (reports[plan.fleet.keeper]?.unsaved) return waitFor([plan.fleet.keeper]);
    const waitingFor = awaitedWitnesses(plan, reports, terms);
    return waitingFor.length > 0 ? { state: "accepted", waitingFor } : IN_FORCE;
  }
  if (standing === JOINING) return stepToJoin(plan, reports, terms, index);
  if (index === plan.fleet.keeper) return refused(`"${agents[index].id}" keeps the total, and cannot leave.`);
  const witnesses = neighborsOf(plan.graph, index).filter((j) => standingOf(terms, j) < GONE);
  // A neighbor without a record waits for this board's word. Only if the board is dead must it do without.
  const absent = witnesses.filter(
    (j) => !reports[j]?.serial && !(vouched && knownHolding(plan, reports, terms, j, index) !== undefined),
  );
  if (standing === MEMBER) {
    const stays = (i: number): boolean => i !== index && standingOf(terms, i) === MEMBER;
    const distances = distancesFrom(plan.graph, plan.fleet.keeper, stays);
    const stranded = agents.findIndex((_, i) => stays(i) && distances[i] < 0);
    if (stranded >= 0)
      return refused(`Without "${agents[index].id}", no links would lead to "${agents[stranded].id}".`);
    return absent.length > 0 ? waitFor(absent) : sendTerms(plan, terms, [[index, TURN, 1]]);
  }
  // A neighbor that has lost its flash since needs the links thawed, to store a record again.
  if (absent.some((j) => reports[j])) return sendTerms(plan, terms, [[index, TURN, -1]]);
  if (!vouched) witnesses.push(index);
  const late = behind(plan, reports, terms, witnesses);
  return late.length > 0 ? waitFor(late) : handOver(plan, reports, terms, index);
}
