/** What loss costs. Rounds in lockstep cannot tell, so these run whole agents on a clock. */
import type { Scenario } from "../../scenario/scenario.ts";
import { outcomeOf } from "../sweep/measure.ts";
import { type Figures, figuresOf } from "../sweep/summary.ts";
import { type Aim, pinned, type Search, type Trial } from "./search.ts";

const SPENT = {
  bytes: "socketBytes",
  bits: "gradientBitsPerLink",
  messages: "messages",
  rounds: "rounds",
} as const satisfies Record<Aim, keyof Figures>;

/** Of each code, this many protocols are tried under loss, on at most this many instances. */
const FINALISTS = 2;
const MOST_INSTANCES = 8;

/** With no faults, events or delays, which are the check's business. */
function figuresUnder(search: Search, trial: Trial, loss: number, runs: number): Figures {
  const [loaded] = search.instances;
  const { channel, faults: _faults, events: _events, ...calm } = pinned(search, trial);
  const scenario: Scenario = { ...calm, channel: { bits: channel?.bits, loss } };
  return figuresOf(
    search.instances.slice(0, runs).map((_, seed) => {
      search.onTrial?.();
      return outcomeOf({ ...loaded, scenario }, {}, seed);
    }),
  );
}

/** How many times as many bits a protocol spends under loss as without any. */
export function repeatsOf(search: Search, trial: Trial, loss: number): number {
  const [lossy, ideal] = [loss, 0].map(
    (each) => figuresUnder(search, trial, each, Infinity).gradientBitsPerLink,
  );
  return lossy && ideal ? Math.max(1, lossy / ideal) : 1;
}

/**
 * Loss changes no round, but makes each dearer, and not by the same factor for every code. So the best few of each
 * code are ranked again by what they spend under it. `trials` has the cheapest first.
 */
export function rankUnderLoss(search: Search, trials: Trial[], loss: number): Trial[] {
  const isAlike = (one: Trial, other: Trial): boolean =>
    one.candidate.map === other.candidate.map && one.candidate.bits === other.candidate.bits;
  const finalists = trials
    .filter((trial) => trials.filter((other) => isAlike(trial, other)).indexOf(trial) < FINALISTS)
    .flatMap((trial) => {
      const figures = figuresUnder(search, trial, loss, MOST_INSTANCES);
      const spent = figures[SPENT[search.aim]];
      return spent !== null && figures.settled === figures.runs ? { trial, spent } : [];
    })
    .sort((one, other) => one.spent - other.spent);
  return [...new Set([...finalists.map(({ trial }) => trial), ...trials])];
}
