/**
 * Chooses the proximal law's settings by trying them. A trial tells how long the fleet took to fall silent, and how
 * large the price, the shares and the cost were by then. No share or price from a trial is given to an agent.
 */
import { OverflowError } from "../../scenario/input-error.ts";
import type { Groundwork } from "../groundwork.ts";
import { largest, smallest, sum } from "../numerics/aggregates.ts";
import type { Plan } from "../plan.ts";
import type { Problem } from "../problem/problem.ts";
import { furthestLimit, limitNamed } from "../tuning/culprits.ts";
import { wantedLevel } from "./accuracy.ts";
import { type Choice, firstChoice, neighborsOf } from "./choice.ts";
import { codersOf } from "./coders.ts";
import { draftOf } from "./draft.ts";
import { type Outset, outsetOf } from "./outset.ts";
import { sampleOf } from "./sample.ts";
import { type Setting, settingOf } from "./setting.ts";
import { type Sizes, sizesAt, standInFor } from "./sizes.ts";
import { probesOf } from "./stages.ts";
import { race, Trial } from "./trial.ts";

/** What ρ is multiplied by in a race: while it is unknown, once it is roughly known, and in the last one. */
const WIDE = [0, -1, 1, -2, 2, -3, 3, -4, 4, -6, 6].map((power) => 4 ** power);
const NARROW = [1, 1 / 3, 3];
const LAST = [1, 1 / 2, 2];

/**
 * With a total that nearly fills some agents' limits, only the price has far to go, and the stiffest ρ wins. That suits
 * no other total, and an operator may set any. So a ρ this far above the guess must also prove itself on probes.
 */
const SUSPECT = 32;

const MOST_RACES = 12;
/** How often the first race is run again, if none of its entrants comes to rest. */
const MOST_RESTARTS = 2;
/** Where no ρ comes to rest, the accuracy asked for is loosened this many times. Its bound has that much to spare. */
const LOOSER = 8;
const MOST_TRIES = 32;
/** The adaptive map is tuned only if, untuned, it sends at most this many times the bytes of the uniform one. */
const PROMISING = 1.6;

/** Work is counted in link ends that book a round. An agent's own part of a round counts as this many. */
const AGENT_WORK = 4;
/** The most for a race, and for tuning its winner; and the most rounds in any trial. */
const MOST_WORK = 6e7;
const MOST_ROUNDS = 6000;
/** A fleet with more work than this in a round is first tried on a sample; and with more than that, only so. */
const SAMPLED_FROM = 2500;
const TRIED_UP_TO = 40_000;
const SAMPLE = 128;

interface Found {
  setting: Setting;
  choice: Choice;
  /** The trial of that choice, if it fell silent. */
  trial?: Trial;
}

const workOf = ({ graph, start }: Outset): number => graph.neighbor.length + AGENT_WORK * start.length;

/** Whether the scenario sets the level, so that the default accuracy does not. */
function hasOwnLevel({ loaded: { scenario } }: Outset, { coder }: Choice): boolean {
  const { epsilon, protocol, channel } = scenario;
  return (epsilon ?? protocol?.map?.q ?? (coder.codeBits ? undefined : channel?.bits)) !== undefined;
}

/** An ε that was asked for is a promise, while the default's bound has some to spare. */
function isAsFine({ coarseness, setting }: Trial, allowed: number): boolean {
  return coarseness <= (setting.loaded.scenario.epsilon === undefined ? 1.1 : 1) * allowed;
}

/** A coarse level rests sooner, so only the most accurate may race; under a level that is set, those as good as the first. */
function entrantsOf(setting: Setting, choice: Choice, factors: number[]): Trial[] {
  const trials = factors.flatMap(
    (by) => Trial.of(setting, { ...choice, stiffness: choice.stiffness * by }) ?? [],
  );
  const coarseness = trials.map((trial) => trial.coarseness);
  const allowed = hasOwnLevel(setting, choice) ? coarseness[0] : smallest(coarseness);
  return trials.filter((trial) => isAsFine(trial, allowed));
}

function roundsFor(outset: Outset, trials: number): number {
  return Math.min(MOST_ROUNDS, Math.ceil(MOST_WORK / workOf(outset) / trials));
}

/** Where no ρ came to rest, the price may be far from the guess. The stiffest has then come the nearest to it. */
function restartFrom(outset: Outset, entrants: Trial[]): Found {
  const { sizes, choice } = entrants.reduce((a, b) => (a.choice.stiffness > b.choice.stiffness ? a : b));
  return { setting: settingOf(outset, sizes), choice };
}

/** Races stiffnesses, again and again, until the sizes that a race was planned for are those that it finds. */
function scout(outset: Outset, first: Choice, guess: Sizes, factors: number[]): Found {
  let found: Found = { setting: settingOf(outset, guess), choice: first };
  let { setting } = found;
  // Stages give way instead, and a sample has already found the price.
  let restarts = factors === WIDE && outset.stages.length === 0 ? MOST_RESTARTS : 0;
  for (let races = 0, losses = 0, loosened = 1; races < MOST_RACES; races++) {
    const entrants = entrantsOf(setting, found.choice, factors);
    const trial = race(entrants, roundsFor(outset, entrants.length));
    if (!trial && !found.trial && entrants.length > 0 && restarts-- > 0) {
      found = restartFrom(outset, entrants);
      setting = found.setting;
      continue;
    }
    if (!trial && (!found.trial || factors === NARROW || ++losses > 2)) {
      return found.trial && factors !== NARROW
        ? found
        : { ...found, setting: settingOf(outset, entrants[0]?.sizes ?? guess), trial: undefined };
    }
    if (trial) found = { setting, choice: trial.choice, trial };
    else loosened *= LOOSER;
    const sizes = trial?.sizes ?? setting.sizes;
    const next = settingOf(outset, sizes, trial?.laterRests);
    next.accuracy.spread *= loosened;
    next.accuracy.slack *= loosened;
    if (trial && !trial.clipped && sizes.share < standInFor(outset, setting.sizes) / 2) {
      const [before, now] = [setting, next].map((each) => wantedLevel(each, trial.choice));
      const last = race(entrantsOf(next, trial.choice, LAST), roundsFor(outset, LAST.length));
      if (last && (before <= 4 * now || hasOwnLevel(outset, first)))
        return { setting: next, choice: last.choice, trial: last };
    }
    setting = next;
  }
  return found;
}

/** Changes one setting at a time, and keeps each change that saves bytes. */
function tuned(first: Trial): Trial {
  let best = first;
  const { setting } = first;
  let choices = neighborsOf(setting, best.choice);
  let roundsLeft = MOST_WORK / workOf(setting);
  for (
    let tries = 0, at = 0, idle = 0;
    idle < choices.length && tries < MOST_TRIES && roundsLeft > best.rounds;
    tries++
  ) {
    const isNew = JSON.stringify(choices[at]) !== JSON.stringify(best.choice);
    const trial = isNew ? Trial.of(setting, choices[at]) : undefined;
    if (trial && isAsFine(trial, first.coarseness)) trial.run(Infinity, best.bytes);
    roundsLeft -= trial?.rounds ?? 0;
    if (trial?.isSilent && trial.bytes < best.bytes && !trial.clipped)
      [best, idle, choices] = [trial, 0, neighborsOf(setting, trial.choice)];
    else [at, idle] = [(at + 1) % choices.length, idle + 1];
  }
  return best;
}

function search(outset: Outset, first: Choice, guess: Sizes, factors: number[]): Found {
  const found = scout(outset, first, guess, factors);
  if (!found.trial) return found;
  let trial = tuned(found.trial);
  for (const coder of codersOf(outset.loaded.scenario).slice(1)) {
    const { stiffness, firstPrice } = trial.choice;
    const coded = Trial.of(trial.setting, { ...firstChoice(outset, coder), stiffness, firstPrice });
    coded?.run(Infinity, PROMISING * trial.bytes);
    if (coded?.isSilent && isAsFine(coded, trial.coarseness)) trial = race([trial, tuned(coded)], 0) ?? trial;
  }
  return { setting: trial.setting, choice: trial.choice, trial };
}

function searchThrough(outset: Outset, stages: Problem[]): Found {
  const guess = sizesAt(outset, outset.start, outset.middlePrice, 0);
  return search({ ...outset, stages }, firstChoice(outset, codersOf(outset.loaded.scenario)[0]), guess, WIDE);
}

function searchFromStart(outset: Outset): Found {
  let { stages } = outset;
  let found = searchThrough(outset, stages);
  // Where no one ρ suits all the stages, the probes give way first.
  while (!found.trial && stages.length > 0) {
    stages = stages.length > 1 ? stages.slice(-1) : [];
    found = searchThrough(outset, stages);
  }
  const isBounded = Number.isFinite(sum(outset.stated.upper) - sum(outset.stated.lower));
  if (!isBounded || found.choice.stiffness < SUSPECT * outset.stiffness) return found;
  const probed = searchThrough(outset, [...probesOf(outset), ...stages]);
  if (!probed.trial) return found;
  const [level, wanted] = [probed, found].map(({ setting }) => wantedLevel(setting, probed.choice));
  if (level <= wanted) return probed;
  // The probes may have come to rest only at a looser accuracy. The stated total keeps its own.
  const trial = race(entrantsOf(found.setting, probed.choice, [1]), roundsFor(outset, 1));
  return trial ? { setting: found.setting, choice: trial.choice, trial } : found;
}

/** Tunes a sample, and then the fleet itself from there, if that is small enough. */
function searchBySample(outset: Outset): Found {
  const sample = sampleOf(outset, SAMPLE);
  const { setting, choice } = searchFromStart(sample);
  const { price, share, amount, cost } = setting.sizes;
  const times = outset.start.length / sample.start.length;
  const guess: Sizes = {
    price,
    doubt: Math.abs(price - outset.middlePrice) / 4 + Math.abs(price) / 16,
    share: largest(outset.start.map(Math.abs), share),
    amount: amount * times,
    cost: cost * times,
  };
  const first = {
    ...choice,
    firstPrice: choice.firstPrice === sample.middlePrice ? outset.middlePrice : outset.leastPrice,
  };
  return workOf(outset) > TRIED_UP_TO
    ? { setting: settingOf(outset, guess), choice: first }
    : search(outset, first, guess, NARROW);
}

/** Why a trial came to rest away from the optimum, unless it is for the scenario's own bits or q. */
function shortfallOf({ setting: { loaded, ranges }, choice, clipped, heldBy }: Trial): string | undefined {
  const { protocol, channel } = loaded.scenario;
  if (!clipped)
    return (
      heldBy &&
      `${limitNamed(loaded, heldBy)}, and its share would go further than a board's integers can follow`
    );
  if (protocol?.map?.q !== undefined || (channel?.bits !== undefined && !choice.coder.codeBits))
    return undefined;
  return `${furthestLimit(loaded, ranges)}, and levels that are fine enough for shares so far out do not reach the price`;
}

/** Boards may be built from a plan that never ran. So one that is known to miss says so, and promises no ε. */
function checkedPlan(trial: Trial): Plan {
  const { plan } = trial;
  const shortfall = shortfallOf(trial);
  if (!shortfall) return plan;
  if (plan.scenario.epsilon !== undefined)
    throw new OverflowError(`${shortfall}. Raise ε, or narrow the limits, that one first.`);
  const warning = `${shortfall}. The fleet will rest away from the optimum. Narrow the limits, that one first.`;
  return { ...plan, epsilon: null, warnings: [...plan.warnings, warning] };
}

export function proximalPlan(ground: Groundwork): Plan {
  const outset = outsetOf(ground);
  const isLarge = workOf(outset) > SAMPLED_FROM && outset.start.length > SAMPLE;
  const { setting, choice, trial } = isLarge ? searchBySample(outset) : searchFromStart(outset);
  return trial ? checkedPlan(trial) : draftOf(setting, choice);
}
