/**
 * Ranks protocols by what they spend until the fleet falls silent. It sees only what the agents could: whether
 * they came to rest, and when. The accuracy is the planner's bound, never a distance from the optimum.
 */

import { Lockstep } from "../../plan/lockstep.ts";
import type { Plan } from "../../plan/plan.ts";
import { TrafficCount } from "../../protocol/traffic/count.ts";
import { InputError } from "../../scenario/input-error.ts";
import type { LoadedScenario, Scenario } from "../../scenario/scenario.ts";
import { patientRounds, unlessRefused } from "../sweep/measure.ts";
import {
  type Accuracy,
  type Candidate,
  leastStepOf,
  planWith,
  scenarioWith,
  weightedNetwork,
} from "./candidates.ts";

export type Aim = "bytes" | "bits" | "messages" | "rounds";

export interface Search {
  /** The user's scenario comes first. */
  instances: LoadedScenario[];
  aim: Aim;
  mostBits: number;
  onTrial?: () => void;
}

export interface Trial {
  candidate: Candidate;
  accuracy: Accuracy;
  /** The geometric mean over the instances. */
  cost: number;
  /** Gradient bits per link and direction: enough for the user's scenario, and for nine instances in ten. */
  highBits: number;
  /** The finest level that any instance needed. */
  q: number;
}

const CODES: Candidate[] = [{ map: "adaptive", bits: 2 }, { map: "adaptive", bits: 1 }, { map: "uniform" }];
const MOMENTA = [0, 0.2, 0.4, 0.6, 0.8];
/** Times the planner's step. */
const STEP_FACTORS = [1, 1.5, 2, 0.7, 0.4];
const STRIDES = [0.25, 0.12, 0.05];
/** A protocol is dropped once one instance costs this many times the best mean: that is luck, not speed. */
const MOST_EXCESS = 4;

/** On one graph, messages are in proportion to rounds. The bytes besides those of the rounds hardly differ. */
function costOfRound(plan: Plan, aim: Aim): number {
  if (aim !== "bytes") return aim === "bits" ? plan.bits : 1;
  const count = new TrafficCount(plan);
  count.addRounds(1);
  return count.socketBytes || 1;
}

/** Undefined unless every instance comes to rest unclipped, at a mean cost that could still rival `toBeat`. */
export function trialOf(
  search: Search,
  candidate: Candidate,
  accuracy: Accuracy,
  toBeat = Infinity,
): Trial | undefined {
  search.onTrial?.();
  const trial: Trial = { candidate, accuracy, cost: 0, highBits: 0, q: Infinity };
  const spent: number[] = [];
  let logSum = 0;
  for (const [done, instance] of search.instances.entries()) {
    const plan = unlessRefused(() => planWith(instance, candidate, accuracy, search.mostBits));
    if (plan instanceof InputError || (plan.epsilon ?? 0) > (accuracy.epsilon ?? Infinity)) return undefined;
    const perRound = costOfRound(plan, search.aim);
    const mostCost = toBeat * (1 + 1 / Math.sqrt(done + 1));
    // There is no need to see the end of a run that has already taken the mean past that.
    const spare = Math.exp((done + 1) * Math.log(mostCost) - logSum) + perRound;
    const cap = Math.min(patientRounds(plan), Math.min(MOST_EXCESS * toBeat, spare) / perRound);
    const fleet = new Lockstep(plan);
    fleet.runTo(Math.ceil(cap));
    // To clip on the way does no harm; to rest at the end of the range does.
    if (!fleet.atRest || fleet.restsClipped) return undefined;
    logSum += Math.log(Math.max(1, fleet.rounds) * perRound);
    trial.cost = Math.exp(logSum / (done + 1));
    if (trial.cost > mostCost) return undefined;
    spent.push(fleet.rounds * plan.bits);
    trial.q = Math.min(trial.q, plan.scale.q);
  }
  trial.highBits = Math.max(spent[0], Float64Array.from(spent).sort()[Math.floor(0.9 * spent.length)]);
  return trial;
}

/**
 * What the planner chose is written out, so that the protocol and the channel can serve a like fleet. Under the
 * proximal law a level goes with a stiffness, which no scenario can name, so there the planner is left to choose again.
 */
export function pinned({ instances, mostBits }: Search, { candidate, accuracy, q }: Trial): Scenario {
  const [{ scenario }] = instances;
  const own = planWith(instances[0], candidate, accuracy, mostBits);
  if (own.proximal) return scenarioWith(scenario, candidate, accuracy, own.scenario.channel?.bits);
  const bits = Math.max(...instances.map((instance) => planWith(instance, candidate, { q }, mostBits).bits));
  return { ...scenarioWith(scenario, candidate, { q }, bits), epsilon: accuracy.epsilon };
}

const cheapestFirst = (one: Trial, other: Trial): number => one.cost - other.cost;

/** Every protocol that worked, the cheapest first. */
export function rank(search: Search, accuracy: Accuracy): Trial[] {
  const trials: Trial[] = [];
  const seen = new Set<string>();
  function attempt(candidate: Candidate): void {
    const step = candidate.step && Number(candidate.step.toPrecision(3));
    const momentum = candidate.momentum && Number(Math.max(0, Math.min(0.98, candidate.momentum)).toFixed(2));
    const key = [candidate.map, candidate.bits, step, momentum, Boolean(candidate.network)].join();
    if (seen.has(key)) return;
    seen.add(key);
    const trial = trialOf(search, { ...candidate, step, momentum }, accuracy, trials[0]?.cost);
    if (trial) trials.push(trial);
    trials.sort(cheapestFirst);
  }

  const isOpen = search.instances[0].scenario.version === 2 && accuracy.q === undefined;
  const codes: Candidate[] = [...(isOpen ? [{}] : []), ...CODES].filter(
    ({ bits = 2 }: Candidate) => bits <= search.mostBits,
  );
  for (const code of codes) attempt(code);
  for (const code of codes) {
    const plan = unlessRefused(() => planWith(search.instances[0], code, accuracy, search.mostBits));
    if (plan instanceof InputError || plan.gains.length === 0) continue;
    const step = leastStepOf(plan);
    for (const momentum of MOMENTA) attempt({ ...code, momentum });
    // A step of one's own means the paper's law, for which a map must be named.
    if (!code.map) continue;
    for (const network of new Set([weightedNetwork(plan), undefined])) {
      for (const momentum of MOMENTA) {
        for (const factor of STEP_FACTORS) attempt({ ...code, network, momentum, step: step * factor });
      }
    }
  }

  // Then a compass search around the best of each code, in strides that shrink.
  for (const [{ map, bits }, stride] of codes.flatMap((code) =>
    STRIDES.map((size) => [code, size] as const),
  )) {
    const leader = (): Trial | undefined =>
      trials.find(({ candidate }) => candidate.map === map && candidate.bits === bits);
    for (
      let best = leader(), last: Trial | undefined;
      best && best !== last;
      [last, best] = [best, leader()]
    ) {
      const { step, momentum = 0 } = best.candidate;
      for (const up of [0, stride, -stride]) {
        for (const on of [0, stride, -stride]) {
          attempt({
            ...best.candidate,
            step: step && step * (1 + up),
            momentum: momentum + on * (1 - momentum),
          });
        }
      }
    }
  }
  return trials;
}
