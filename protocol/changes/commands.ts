/** The commands that a change of a version 2 fleet is made of. */

import { KEY, TOTAL_KEY, VALUE, VERSION } from "../../firmware/facts.ts";
import { BAND, FACT_GENERATION, FENCED, GONE } from "../../firmware/ledger/membership.ts";
import { SET_LOCAL } from "../../firmware/receive.ts";
import type { Fact } from "../../firmware/state.ts";
import { seal } from "../../firmware/wire/seal.ts";
import type { LedgerPlan } from "../../plan/ledger-plan.ts";
import type { AgentReport } from "../agent-report.ts";
import { CRC } from "../checksum.ts";
import { factsOf, holdsFact, standingOf } from "../fleet-facts.ts";
import type { Step } from "./step.ts";
import type { View } from "./view.ts";
import { mayHear } from "./witnesses.ts";

/** All that a released board may keep of a later release; see firmware/changes.ts. */
function bareFence(fact: Fact): Fact {
  return [0, fact[KEY], fact[VERSION] - (fact[VERSION] % BAND), FENCED, 0];
}

/** The boards that are heard, and do not hold a fact yet. One that is gone is owed only its own standing, and fences. */
export function lacking({ plan, reports, facts }: View, fact: Fact): number[] {
  const isFence = fact[KEY] !== TOTAL_KEY && fact[VALUE] === FENCED;
  return reports.flatMap((report, i) => {
    if (!report || holdsFact(report, fact)) return [];
    if (fact[KEY] === 1 + i || standingOf(plan, facts, i) !== GONE) return i;
    const isFenced = factsOf([report])[fact[KEY]]?.[VALUE] === FENCED;
    return isFence && !(isFenced && holdsFact(report, bareFence(fact))) ? i : [];
  });
}

/** Whether all boards that are heard hold a fact, and one of them that takes part has it in flash. */
export function isKept(view: View, fact: Fact): boolean {
  const { plan, reports, facts } = view;
  const isStored = reports.some((report, i) => report?.recorded && standingOf(plan, facts, i) < FENCED);
  return isStored && lacking(view, fact).length === 0;
}

const generationOf = (fact: Fact): number => (fact[KEY] === TOTAL_KEY ? 0 : fact[FACT_GENERATION]);

/** What a board must be told on the way to a fact. As between boards, releases go in the order in which they were made. */
function nextFor(view: View, index: number, fact: Fact): Fact {
  const earlier = view.facts.filter(
    (other): other is Fact =>
      other !== undefined &&
      generationOf(other) > 0 &&
      generationOf(other) < generationOf(fact) &&
      lacking(view, other).includes(index),
  );
  return earlier.sort((a, b) => generationOf(a) - generationOf(b))[0] ?? fact;
}

/** Any one board would pass it on. It goes to all that lack it, since the links between them may be down. */
export function sendFact(view: View, fact: Fact): Step {
  const lack = lacking(view, fact).filter((i) => fact[KEY] !== TOTAL_KEY || mayHear(view, i, fact[VALUE]));
  // A gone board would spread the bare fence that it keeps, in place of what the others know of the last release.
  const first = lack.filter((i) => fact[KEY] === 1 + i || standingOf(view.plan, view.facts, i) !== GONE);
  const commands = (first.length > 0 ? first : lack).map((index) => ({
    index,
    bytes: seal(CRC, view.plan.planId, [0, ...nextFor(view, index, fact).slice(KEY)]),
  }));
  const silent = [...view.plan.agents.keys()].filter((i) => !view.reports[i]);
  return {
    state: "pending",
    commands,
    waitingFor: commands.length > 0 ? commands.map(({ index }) => index) : silent,
  };
}

/** `values` are [min, max, ...cost terms]. A repeat carries an old version, and does nothing. */
export function sendLocal(plan: LedgerPlan, { index, localVersion }: AgentReport, values: number[]): Step {
  const bytes = seal(CRC, plan.planId, [SET_LOCAL, localVersion, ...values]);
  return { state: "pending", commands: [{ index, bytes }], waitingFor: [index] };
}
