/** Joining, leaving and release. A join or a leave is one fact. A release, or a return from one, is two. */
import { VALUE, VERSION } from "../../firmware/facts.ts";
import { MOST_LAPS } from "../../firmware/ledger/laps.ts";
import {
  BAND,
  FACT_GENERATION,
  FENCED,
  GONE,
  MEMBER,
  NETS,
  STANDBY,
} from "../../firmware/ledger/membership.ts";
import type { Fact } from "../../firmware/state.ts";
import { largest, sum } from "../../plan/numerics/aggregates.ts";
import type { AgentReport } from "../agent-report.ts";
import { endToward, factsOf, holdingOf, holdsFact, reachedFrom, standingOf } from "../fleet-facts.ts";
import { isKept, lacking, sendFact, type View } from "./commands.ts";
import { IN_FORCE, refused, type Step, standInAdvice, waitFor } from "./step.ts";

function idOf({ plan }: View, index: number): string {
  return `"${plan.agents[index].id}"`;
}

/** The boards that are neither fenced nor gone. */
function takingPart({ plan, facts }: View): number[] {
  return [...plan.agents.keys()].filter((i) => standingOf(plan, facts, i) < FENCED);
}

/** That of a release which comes after all those that are known. */
function nextGeneration({ facts }: View): number {
  const generations = facts.slice(1).flatMap((fact) => fact?.[FACT_GENERATION] ?? 0);
  return largest(generations, 0) + 2 * MOST_LAPS;
}

/** After its pairs of neighbor and net, a fence has one more value: the next generation, as it was then. */
function splitStanding(fact: Fact | undefined): { release: number[]; fencedAt: number } {
  if (!fact) return { release: [0], fencedAt: 0 };
  const end = fact.length - ((fact.length - NETS) % 2);
  return { release: fact.slice(FACT_GENERATION, end), fencedAt: fact[end] ?? 0 };
}

/** Unless others are given, the generation and nets of the last release stay in the fact. */
function sendStanding(view: View, index: number, standing: number, nets?: number[]): Step {
  const { plan, facts } = view;
  const last = facts[1 + index];
  const version = last?.[VERSION] ?? 0;
  const opensBand = standing === FENCED && standingOf(plan, facts, index) < FENCED;
  const next = opensBand ? version - (version % BAND) + BAND : version + 1;
  const fencedAt = standing === FENCED ? [nextGeneration(view)] : [];
  return sendFact(view, [
    0,
    1 + index,
    next,
    standing,
    ...(nets ?? splitStanding(last).release),
    ...fencedAt,
  ]);
}

/** Why the rest could not do without a board's links, or undefined. */
function whyNeeded(view: View, index: number, stays: (standing: number) => boolean): string | undefined {
  const { plan, facts } = view;
  const others = [...plan.agents.keys()].filter((i) => i !== index && stays(standingOf(plan, facts, i)));
  if (others.length === 0) return `${idOf(view, index)} is the last member.`;
  const reached = reachedFrom(plan, others[0], (i) => i !== index && standingOf(plan, facts, i) < FENCED);
  const stranded = others.find((i) => !reached.has(i));
  return stranded === undefined
    ? undefined
    : `Without ${idOf(view, index)}, no links would lead to ${idOf(view, stranded)}.`;
}

/** Sends a fact that a board which is heard has missed. One that has missed its own release would vouch for others. */
function stepToCatchUp(view: View): Step | undefined {
  const missed = view.facts.find((fact) => fact && lacking(view, fact).length > 0);
  return missed && sendFact(view, missed);
}

/**
 * Every board that is not fenced itself must hold a fence before the next step. Otherwise a board that lost its flash
 * could be rebuilt by neighbors that know of neither. They must hold all other facts too: one that has missed a release
 * has counters from before it, and one that has missed a total is no witness of it.
 */
function stepToSpreadFence(view: View, index: number): Step | undefined {
  const { facts, reports } = view;
  const fence = facts[1 + index] as Fact;
  if (lacking(view, fence).length > 0) return sendFact(view, fence);
  const silent = takingPart(view).filter((i) => !reports[i]);
  return silent.length > 0 ? waitFor(silent) : stepToCatchUp(view);
}

/** In force once the board itself holds it. */
function stepToSpread(view: View, index: number, isDone: boolean): Step {
  const fact = view.facts[1 + index];
  if (fact && !isKept(view, fact)) return sendFact(view, fact);
  if (isDone && holdsFact(view.reports[index], fact)) return IN_FORCE;
  // The word of a board that may have missed its own release proves nothing.
  const others = [...view.plan.agents.keys()].filter((i) => i !== index);
  const isWitnessed = view.reports.some((report) => report?.recorded && report.confirmed);
  return isWitnessed ? { state: "accepted", waitingFor: [index] } : waitFor(others);
}

/** The fence that opens a band is that of a release which was never finished, or has been forgotten. */
const isUnfinished = (standing: Fact): boolean => standing[VERSION] % BAND === 0;

/** The boards that have left the fleet with a release in their flash which its board is about to return from. */
function releasedSince({ plan, facts }: View, index: number): number[] {
  const own = facts[1 + index] as Fact;
  if (isUnfinished(own)) return [];
  return [...plan.agents.keys()].filter((i) => {
    const standing = standingOf(plan, facts, i);
    const isLater = standing === GONE && (facts[1 + i] as Fact)[FACT_GENERATION] > own[FACT_GENERATION];
    return i !== index && (isLater || standing === FENCED);
  });
}

/** Whether a board's links are of a release that no fact tells of any more. Only a new one can clear them. */
function hasForgottenLinks({ plan, facts, reports }: View, index: number): boolean {
  const known = (i: number): number => facts[1 + i]?.[FACT_GENERATION] ?? 0;
  const isAhead = (i: number, j: number): boolean =>
    Number(reports[i] && endToward(plan, reports[i], j).generation) >=
    Math.max(known(i), known(j)) + MOST_LAPS;
  return plan.agents[index].neighbors.some((j) => isAhead(index, j) || isAhead(j, index));
}

export function stepToJoin(view: View, index: number): Step {
  const { plan, facts, reports } = view;
  const standing = standingOf(plan, facts, index);
  const report = reports[index];
  if (standing === MEMBER) return stepToSpread(view, index, Boolean(report?.recorded && report.confirmed));
  if (standing === STANDBY) return sendStanding(view, index, MEMBER);
  if (plan.agents[index].neighbors.every((j) => standingOf(plan, facts, j) >= FENCED))
    return refused(`None of the neighbors of ${idOf(view, index)} is a member.`);
  const unheard = releasedSince(view, index).filter((i) => !reports[i]);
  if (standing === GONE && unheard.length > 0) {
    return refused(
      `${idOf(view, unheard[0])} was released later, and is silent. If it came back, it could tell a board without a ` +
        `record that ${idOf(view, index)} is still gone. ${standInAdvice(plan.agents[unheard[0]].id)}`,
    );
  }
  if (standing === GONE) return sendStanding(view, index, FENCED);
  if (unheard.length > 0) return waitFor(unheard);
  if (!report && isUnfinished(facts[1 + index] as Fact)) return waitFor([index]);
  if (hasForgottenLinks(view, index))
    return refused(`The last release of ${idOf(view, index)} has been forgotten. Release it again first.`);
  return stepToSpreadFence(view, index) ?? sendStanding(view, index, MEMBER);
}

function hasHandedOver({ plan }: View, report: AgentReport | undefined): boolean {
  return (
    report?.atRest === true && (holdingOf(plan, report) <= 0 || report.links.some((link) => link.joined))
  );
}

/** The board may be switched off once it has handed over all that the others can use. */
export function stepToLeave(view: View, index: number): Step {
  const standing = standingOf(view.plan, view.facts, index);
  if (standing === GONE) return IN_FORCE;
  if (standing === FENCED)
    return refused(`A release of ${idOf(view, index)} is half done. Repeat it, or let it join.`);
  if (standing === STANDBY) return stepToSpread(view, index, hasHandedOver(view, view.reports[index]));
  const need = whyNeeded(view, index, (other) => other === MEMBER);
  return need ? refused(need) : sendStanding(view, index, STANDBY);
}

/** What a gone neighbor's own release left on its link to this board, as moved toward that neighbor. */
function netOfGone({ facts }: View, index: number, neighbor: number): number {
  const [own, theirs] = [facts[1 + index], facts[1 + neighbor] as Fact];
  const netIn = (fact: Fact, receiver: number): number =>
    fact[fact.findIndex((cell, at) => at >= NETS && (at - NETS) % 2 === 0 && cell === receiver) + 1];
  if (own && own[FACT_GENERATION] > theirs[FACT_GENERATION]) return netIn(own, neighbor);
  return 0 - netIn(theirs, index);
}

/**
 * What boards without a record hold together, but for their links to one board. Undefined until they know, and until
 * all have started the rounds that the fence stops. In earlier ones, some may yet recover and keep what they hold.
 */
function heldApartFrom({ plan, reports }: View, group: Set<number>, index: number): number | undefined {
  let parts = 0;
  for (const i of group) {
    const { startParts, neighbors } = plan.agents[i];
    parts += startParts;
    for (const [place, link] of (reports[i] as AgentReport).links.entries()) {
      const j = neighbors[place];
      if (group.has(j) && !(link.joined && reports[j]?.epoch === reports[i]?.epoch)) return undefined;
      if (j === index || group.has(j)) continue;
      if (reports[j]?.recorded && !link.known && standingOf(plan, factsOf([reports[i]]), j) !== GONE)
        return undefined;
      parts += link.creditedParts - link.paidParts;
    }
  }
  return parts;
}

/**
 * Each link keeps the net that the neighbor knows. Neighbors without a record know none, and use nothing, so theirs are
 * chosen to leave them nothing. Then one neighbor gets all that is left.
 */
function handOver(view: View, index: number): Step {
  const { plan, facts, reports } = view;
  const { id, neighbors, startParts } = plan.agents[index];
  const { fencedAt } = splitStanding(facts[1 + index]);
  // Two releases that knew nothing of each other could each hand a holding to the other's board.
  if (nextGeneration(view) < fencedAt && !reports[index]) {
    return refused(
      `An earlier release has been forgotten since "${id}" was fenced, and only that board may still know of it. ` +
        `Bring it back. If it is dead for good, let it join again first. ${standInAdvice(id)}`,
    );
  }
  // It may hold a release that all others have forgotten, and would take a second one for the same.
  if (!reports[index] && !takingPart(view).some((i) => reports[i]?.recorded))
    return refused(
      `No member has a record, so only "${id}" can tell whether it was released before. Bring it back. ${standInAdvice(id)}`,
    );
  const isOpen = (j: number): boolean => standingOf(plan, facts, j) < FENCED;
  const isBlank = (j: number): boolean => isOpen(j) && reports[j]?.recorded === false;
  const evened = new Set<number>();
  const nets: number[] = [];
  for (const j of neighbors) {
    if (!isOpen(j)) nets.push(netOfGone(view, index, j));
    else if (!isBlank(j)) {
      const { creditedParts, paidParts } = endToward(plan, reports[j] as AgentReport, index);
      nets.push(creditedParts - paidParts);
    } else if (evened.has(j)) nets.push(0);
    else {
      const group = reachedFrom(plan, j, isBlank);
      const parts = heldApartFrom(view, group, index);
      if (parts === undefined) return waitFor([...group]);
      for (const i of group) evened.add(i);
      nets.push(0 - parts);
    }
  }
  nets[neighbors.findIndex(isOpen)] += startParts - sum(nets);
  const generation = Math.max(nextGeneration(view), fencedAt);
  const pairs = neighbors.flatMap((j, place) => [j, nets[place]]);
  return sendStanding(view, index, GONE, [generation, ...pairs]);
}

/** While a board that takes part is silent, it takes two others to keep a release through the loss of a record. */
function stepToKeepRelease(view: View, fact: Fact): Step {
  const { reports } = view;
  if (lacking(view, fact).length > 0) return sendFact(view, fact);
  const rest = takingPart(view);
  const waitingFor = rest.filter((i) => !reports[i]);
  const isSure = waitingFor.length === 0 || rest.filter((i) => reports[i]?.recorded).length > 1;
  return isSure ? IN_FORCE : { state: "accepted", waitingFor };
}

/** The operator vouches that the device is off, until this is in force. */
export function stepToRelease(view: View, index: number): Step {
  const { plan, facts, reports } = view;
  const fact = facts[1 + index];
  if (fact?.[VALUE] === GONE) return stepToKeepRelease(view, fact);
  // Two boards that were released unawares could tell each other that they were not.
  const unread = plan.agents[index].neighbors.filter((j) => {
    const standing = standingOf(plan, facts, j);
    return standing === FENCED || (standing !== GONE && !reports[j]);
  });
  if (unread.length > 0) return waitFor(unread);
  if (fact?.[VALUE] === FENCED) return stepToSpreadFence(view, index) ?? handOver(view, index);
  const need = whyNeeded(view, index, (other) => other < FENCED);
  if (need) return refused(need);
  // A board that is left alone trusts its own record. So a release needs a witness that surely was not released.
  const rest = takingPart(view).filter((i) => i !== index);
  if (rest.length === 1 && plan.agents[rest[0]].firstStanding === STANDBY)
    return refused(
      `Only ${idOf(view, rest[0])} would be left, which was planned for standby. Build the fleet anew.`,
    );
  if (rest.some((i) => reports[i]?.recorded && reports[i].confirmed))
    return stepToCatchUp(view) ?? sendStanding(view, index, FENCED);
  // Boards without a record that wait for the dead one will never be a witness, nor confirm one.
  const stuck = reachedFrom(plan, index, (i) => reports[i]?.recorded === false);
  const others = rest.filter((i) => !stuck.has(i));
  const mayWitness = (i: number): boolean =>
    !reports[i] || plan.agents[i].neighbors.some((j) => others.includes(j));
  if (reports[index] || others.some(mayWitness)) return waitFor([index]);
  return refused(
    `No other board has both a record and word from a member since it booted, so none can tell who was released first. ` +
      standInAdvice(plan.agents[index].id),
  );
}
