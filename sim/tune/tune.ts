/** The cheapest protocol for an accuracy, or the best accuracy for a budget; checked on fleets it has not seen. */

import { makePlan } from "../../plan/make-plan.ts";
import type { Plan } from "../../plan/plan.ts";
import { InputError } from "../../scenario/input-error.ts";
import type { Channel, LoadedScenario, Protocol, Scenario } from "../../scenario/scenario.ts";
import { needsClock } from "../run.ts";
import { instanceOf } from "../sweep/instances.ts";
import { type Outcome, outcomeOf, unlessRefused } from "../sweep/measure.ts";
import { withSetting } from "../sweep/settings.ts";
import { type Figures, figuresOf } from "../sweep/summary.ts";
import { type Accuracy, planWith, scenarioWith } from "./candidates.ts";
import { type Aim, pinned, rank, type Search, type Trial, trialOf } from "./search.ts";
import { rankUnderLoss, repeatsOf } from "./under-loss.ts";

export interface Goal {
  /** Unless given: bytes for version 2 with no budget, and otherwise bits. */
  minimize?: Aim;
  epsilon?: number;
  /** The most gradient bits in a frame. */
  bits?: number;
  /** Gradient bits per link and direction, until silence, for nine like fleets in ten on an ideal channel. */
  budget?: number;
  /** Given if the scenario's loss was asked for. The budget then counts the repeats that it causes. */
  loss?: number;
}

/** `tune --json` prints this; outside programs rely on it. */
export interface Tuned {
  version: 1;
  minimize: Aim;
  protocol?: Protocol;
  channel?: Channel;
  /** Whether the scenario's links were given weights. */
  weighted: boolean;
  /** The bound that holds for the tuned scenario. */
  epsilon: number | null;
  /** Instances that the search ran on. */
  searched: number;
  /** On other instances: the tuned protocol, and the planner's own at the same accuracy. */
  check: Figures;
  untuned: Figures;
  /** Each part of the goal that was missed, as a sentence. The exit code is 1 unless this is empty. */
  failures: string[];
  warnings: string[];
}

/** Agents in all the instances of a search, which bounds its time. */
const SEARCH_AGENTS = 600;
const MOST_CHECKS = 4;

const short = (value: number): number => Number(value.toPrecision(3));

function coarser({ epsilon, q = 0 }: Accuracy, factor: number): Accuracy {
  const scaled = (value: number): number => Number((value * factor).toPrecision(2));
  return epsilon === undefined ? { q: scaled(q) } : { epsilon: scaled(epsilon) };
}

/** The goal's accuracy, or failing that the finest for which the search finds anything. */
function reachable(search: Search, wanted: Accuracy): [Accuracy, Trial[]] {
  let accuracy = wanted;
  const plans = (): boolean =>
    search.instances.every(
      (instance) =>
        !(
          unlessRefused(() => planWith(instance, { map: "uniform" }, accuracy, Infinity)) instanceof
          InputError
        ),
    );
  for (let tries = 0; tries < 1200 && !plans(); tries++) accuracy = coarser(accuracy, 2);
  for (let tries = 0; tries < 4; tries++, accuracy = coarser(accuracy, 10)) {
    const trials = rank(search, accuracy);
    if (trials.length > 0) return [accuracy, trials];
  }
  throw new InputError(
    `${search.instances[0].locate([])}: no step brought this fleet to rest. "sumkeep run" shows what it does.`,
  );
}

/** The finest accuracy at which a protocol stays within the budget; if there is none, where it comes closest. */
function affordable(
  search: Search,
  from: Accuracy,
  trial: Trial,
  budget: number,
  mayRefine: boolean,
): Accuracy {
  const bitsAt = (factor: number): number =>
    trialOf(search, trial.candidate, coarser(from, factor), 4 * Math.max(budget, trial.cost))?.highBits ??
    Infinity;
  let [fits, bits] = [1, trial.highBits];
  for (let factor = 4; bits > budget && factor < 1e9; factor *= 4) {
    const next = bitsAt(factor);
    if (next < bits) [fits, bits] = [factor, next];
  }
  if (bits > budget || (fits === 1 && !mayRefine)) return fits === 1 ? from : coarser(from, fits);
  for (const stride of [1024, 32, 4, 2, 1.4, 1.2]) {
    while ((mayRefine || fits / stride > 1) && bitsAt(fits / stride) <= budget) fits /= stride;
  }
  return coarser(from, fits);
}

/** Version 2's coders have levels that do not compare, so there it is ε, or whatever meets the default accuracy. */
function ownAccuracy({ scenario, scale, epsilon }: Plan, { budget }: Goal): Accuracy {
  if (scenario.version !== 2 || scenario.protocol?.map?.q !== undefined) return { q: scale.q };
  if (budget === undefined) return {};
  return epsilon ? { epsilon } : { q: scale.q };
}

function failuresOf(goal: Goal, plan: Plan, check: Figures, highBits: number, wanted?: number): string[] {
  const { epsilon: reached } = plan.scenario;
  const { budget = Infinity } = goal;
  const unsettled = check.runs - check.refused - check.settled;
  return [
    wanted !== undefined &&
      (reached ?? 0) > wanted &&
      `ε = ${wanted} is out of reach${goal.budget ? ` within ${goal.budget} bits` : ""}. The best found is ${reached}.`,
    highBits > budget && `A budget of ${goal.budget} bits is out of reach. The least found is ${highBits}.`,
    highBits <= budget &&
      (!needsClock(plan) || goal.loss !== undefined) &&
      (check.gradientBitsPerLink ?? 0) > budget &&
      `In the check, the median fleet spent ${check.gradientBitsPerLink} bits, which is over the budget.`,
    unsettled > 0 && `${unsettled} of the ${check.runs} fleets in the check did not settle.`,
    check.settled > 0 &&
      check.worstError === null &&
      "In the check, a fleet's optimum is unknown, so the accuracy is not checked.",
    (check.worstError ?? 0) > (reached ?? Infinity) &&
      `In the check, the worst error (${short(check.worstError ?? 0)}) is above ε (${reached}).`,
  ].filter((failure) => failure !== false);
}

/** The other laws and maps stand for a given actuator or channel, and are not for saving bits. */
function underLinkLaw(loaded: LoadedScenario): LoadedScenario {
  const { law = "link", map = { type: "uniform" }, limits } = loaded.scenario.protocol ?? {};
  const hasLevels = map.type === "uniform" || map.type === "adaptive";
  if (law === "link" && hasLevels) return loaded;
  const protocol: Protocol = { map: hasLevels ? map : undefined, limits };
  const warning = `The ${law} law with the ${map.type} map is replaced: only the link law on uniform levels is tuned.`;
  return { ...loaded, scenario: { ...loaded.scenario, protocol }, warnings: [...loaded.warnings, warning] };
}

export function tune(
  stated: LoadedScenario,
  goal: Goal,
  onTrial?: () => void,
): { scenario: Scenario; tuned: Tuned } {
  const loaded = underLinkLaw(stated);
  const { scenario: given } = loaded;
  const wanted = goal.epsilon ?? given.epsilon;
  const own = makePlan({
    ...loaded,
    scenario: { ...given, epsilon: undefined, channel: { ...given.channel, bits: undefined } },
  });
  if (own.site) {
    throw new InputError(
      `${loaded.locate([])}: this fleet is a site. Its boards exchange offers and run no rounds, so there is nothing to tune.`,
    );
  }
  // The planner says why such costs allow no ε.
  if (own.epsilon === null && wanted !== undefined)
    planWith(loaded, { map: "uniform" }, { epsilon: wanted }, Infinity);
  const searched = Math.max(3, Math.min(32, Math.round(SEARCH_AGENTS / given.agents.length)));
  const search: Search = {
    instances: Array.from({ length: searched }, (_, seed) => instanceOf(loaded, seed)),
    aim: goal.minimize ?? (given.version === 2 && goal.budget === undefined ? "bytes" : "bits"),
    mostBits: goal.bits ?? given.channel?.bits ?? Infinity,
    onTrial,
  };

  let [accuracy, trials] = reachable(
    search,
    wanted === undefined ? ownAccuracy(own, goal) : { epsilon: wanted },
  );
  let repeats = 1;
  let excess = (_trial: Trial): number => 0;
  if (goal.budget !== undefined) {
    const cheapest =
      search.aim === "bits" ? trials[0] : (rank({ ...search, aim: "bits" }, accuracy)[0] ?? trials[0]);
    if (goal.loss) repeats = repeatsOf(search, cheapest, goal.loss);
    const budget = goal.budget / repeats;
    accuracy = affordable({ ...search, aim: "bits" }, accuracy, cheapest, budget, wanted === undefined);
    const all = [...rank(search, accuracy), trialOf(search, cheapest.candidate, accuracy) ?? cheapest];
    excess = ({ highBits }) => Math.max(0, highBits - budget);
    trials = all.sort((one, other) => excess(one) - excess(other) || one.cost - other.cost);
  }

  if (given.channel?.loss) {
    const within = trials.filter((trial) => excess(trial) === excess(trials[0]));
    trials = [...rankUnderLoss(search, within, given.channel.loss), ...trials.slice(within.length)];
  }

  // A protocol that fails its check gives way to the next, which is checked on yet other instances.
  const checked = needsClock(own) ? searched : 3 * searched;
  for (let place = 0; ; place++) {
    const outcomesFor = (scenario: Scenario): Outcome[] =>
      Array.from({ length: checked }, (_, i) => {
        onTrial?.();
        return outcomeOf({ ...loaded, scenario }, {}, searched + place * checked + i);
      });
    const trial = trials[place];
    const scenario = pinned(search, trial);
    const plan = makePlan({ ...loaded, scenario });
    const outcomes = outcomesFor(scenario);
    const check = figuresOf(outcomes);
    const [broken] = outcomes.flatMap((outcome) => (outcome.status !== "refused" && outcome.broken) || []);
    const untuned =
      given.version === 2
        ? withSetting(given, trial.accuracy)
        : scenarioWith(given, { map: "uniform" }, { q: trial.q });
    if (
      (broken || check.settled + check.refused < checked) &&
      place + 1 < Math.min(MOST_CHECKS, trials.length)
    )
      continue;
    const tuned: Tuned = {
      version: 1,
      minimize: search.aim,
      protocol: scenario.protocol,
      channel: scenario.channel,
      weighted: trial.candidate.network !== undefined,
      epsilon: plan.epsilon,
      searched,
      check,
      untuned: figuresOf(outcomesFor(untuned)),
      failures: [
        ...failuresOf(goal, plan, check, Math.ceil(repeats * trial.highBits), wanted),
        ...(broken ? [`In the check: ${broken}`] : []),
      ],
      warnings: plan.warnings,
    };
    return { scenario: { version: 1, ...scenario }, tuned };
  }
}
