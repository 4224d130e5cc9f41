/** Joining, leaving and release. A join or a leave is one fact. A release, or a return from one, is two. */
import { VALUE, VERSION } from "../../firmware/facts.ts";
import { MOST_LAPS } from "../../firmware/ledger/laps.ts";
import { BAND, FACT_GENERATION, FENCED, GONE, MEMBER, STANDBY } from "../../firmware/ledger/membership.ts";
import type { Fact } from "../../firmware/state.ts";
import type { AgentReport } from "../agent-report.ts";
import { endToward, holdingOf, holdsFact, reachedFrom, standingOf } from "../fleet-facts.ts";
import { isKept, lacking, sendFact } from "./commands.ts";
import { handOver } from "./hand-over.ts";
import { idOf, sendStanding, takingPart } from "./membership-facts.ts";
import { IN_FORCE, refused, type Step, standInAdvice, waitFor } from "./step.ts";
import type { View } from "./view.ts";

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

/** The word of a board that may have missed its own release proves nothing. */
function isWitnessed({ reports }: View): boolean {
  return reports.some((report) => report?.recorded && report.confirmed);
}

/** In force once the board itself holds it. */
function stepToSpread(view: View, index: number, isDone: boolean): Step {
  const fact = view.facts[1 + index];
  if (fact && !isKept(view, fact)) return sendFact(view, fact);
  if (isDone && holdsFact(view.reports[index], fact)) return IN_FORCE;
  const others = [...view.plan.agents.keys()].filter((i) => i !== index);
  return isWitnessed(view) ? { state: "accepted", waitingFor: [index] } : waitFor(others);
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
  // Boards that were released may be all that are heard, and they cannot tell who is a member.
  const silent = takingPart(view).filter((i) => !reports[i]);
  if (silent.length > 0 && !isWitnessed(view)) return waitFor(silent);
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

function refuseHalfDone(view: View, index: number): Step {
  return refused(`A release of ${idOf(view, index)} is half done. Repeat it, or let it join.`);
}

/** The board may be switched off once it has handed over all that the others can use. */
export function stepToLeave(view: View, index: number): Step {
  const standing = standingOf(view.plan, view.facts, index);
  if (standing === GONE) return IN_FORCE;
  if (standing === FENCED) return refuseHalfDone(view, index);
  if (standing === STANDBY) return stepToSpread(view, index, hasHandedOver(view, view.reports[index]));
  const need = whyNeeded(view, index, (other) => other === MEMBER);
  return need ? refused(need) : sendStanding(view, index, STANDBY);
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
  const { neighbors } = plan.agents[index];
  const fenced = neighbors.find((j) => standingOf(plan, facts, j) === FENCED);
  if (fenced !== undefined) return refuseHalfDone(view, fenced);
  const unread = neighbors.filter((j) => standingOf(plan, facts, j) !== GONE && !reports[j]);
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
