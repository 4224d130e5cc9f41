/** Reading and writing the fact of a board's standing. firmware/ledger/membership.ts has its cells. */
import { VERSION } from "../../firmware/facts.ts";
import { MOST_LAPS } from "../../firmware/ledger/laps.ts";
import { BAND, FACT_GENERATION, FENCED, NETS } from "../../firmware/ledger/membership.ts";
import type { Fact } from "../../firmware/state.ts";
import { largest } from "../../plan/numerics/aggregates.ts";
import { standingOf } from "../fleet-facts.ts";
import { sendFact } from "./commands.ts";
import type { Step } from "./step.ts";
import type { View } from "./view.ts";

/** From one release's generation to the next. */
export const GENERATION_STEP = 2 * MOST_LAPS;

export interface StandingCells {
  /** The generation of the last release, and its pairs of neighbor and net. */
  release: number[];
  /** In a fence: how often it has been renewed for another hand-over, and the checksum of the one that it allows. */
  renewals: number;
  allowed: number;
  /** In a fence: the next generation, as it was then. */
  fencedAt: number;
}

export function idOf({ plan }: View, index: number): string {
  return `"${plan.agents[index].id}"`;
}

/** The boards that are neither fenced nor gone. */
export function takingPart({ plan, facts }: View): number[] {
  return [...plan.agents.keys()].filter((i) => standingOf(plan, facts, i) < FENCED);
}

/** That of a release which comes after all those that are known. */
export function nextGeneration({ facts }: View): number {
  const generations = facts.slice(1).flatMap((fact) => fact?.[FACT_GENERATION] ?? 0);
  return largest(generations, 0) + GENERATION_STEP;
}

/** A renewed fence has one more pair, which no board takes for its own: [−renewals, allowed]. */
export function cellsOf(fact: Fact | undefined): StandingCells {
  if (!fact) return { release: [0], renewals: 0, allowed: 0, fencedAt: 0 };
  const end = fact.length - ((fact.length - NETS) % 2);
  const isRenewed = end > NETS && fact[end - 2] < 0;
  return {
    release: fact.slice(FACT_GENERATION, isRenewed ? end - 2 : end),
    renewals: isRenewed ? -fact[end - 2] : 0,
    allowed: isRenewed ? fact[end - 1] : 0,
    fencedAt: fact[end] ?? 0,
  };
}

const nextBand = (version: number): number => version - (version % BAND) + BAND;

/** Unless others are given, the generation and nets of the last release stay in the fact. */
export function sendStanding(view: View, index: number, standing: number, nets?: number[]): Step {
  const { plan, facts } = view;
  const last = facts[1 + index];
  const version = last?.[VERSION] ?? 0;
  const opensBand = standing === FENCED && standingOf(plan, facts, index) < FENCED;
  const fencedAt = standing === FENCED ? [nextGeneration(view)] : [];
  const cells = [...(nets ?? cellsOf(last).release), ...fencedAt];
  return sendFact(view, [0, 1 + index, opensBand ? nextBand(version) : version + 1, standing, ...cells]);
}

/** Fences a board again, above any hand-over that the last fence allowed. */
export function renewFence(view: View, index: number, allowed: number): Step {
  const last = view.facts[1 + index] as Fact;
  const { release, renewals, fencedAt } = cellsOf(last);
  const cells = [...release, -1 - renewals, allowed, fencedAt];
  return sendFact(view, [0, 1 + index, nextBand(last[VERSION]), FENCED, ...cells]);
}
