/** The protocols that `tune` compares, and how one is written into a scenario. */

import { makePlan } from "../../plan/make-plan.ts";
import { smallest } from "../../plan/numerics/aggregates.ts";
import type { Plan } from "../../plan/plan.ts";
import type { LoadedScenario, Network, Scenario, ScenarioLink } from "../../scenario/scenario.ts";
import { type Setting, withSetting } from "../sweep/settings.ts";

export type Accuracy = Pick<Setting, "epsilon" | "q">;

export interface Candidate {
  /** Without one, version 2's planner chooses. */
  map?: "uniform" | "adaptive";
  /** Of an adaptive code. */
  bits?: number;
  /** Without one, the planner chooses a step for each link. */
  step?: number;
  momentum?: number;
  /** The scenario's links, with weights. */
  network?: Network;
}

/** Weights make a scenario long, so they are tried only where they differ by this factor, on this many links. */
const LEAST_SPREAD = 1.2;
const MOST_WEIGHTED_LINKS = 10_000;

/** The user's scenario under a protocol. Without `bits`, the planner chooses them. */
export function scenarioWith(
  given: Scenario,
  candidate: Candidate,
  accuracy: Accuracy,
  bits = candidate.bits,
): Scenario {
  const { network = given.network, map, step, momentum } = candidate;
  const open = map ? given : { ...given, protocol: { ...given.protocol, map: undefined } };
  const tuned = withSetting(open, { map, ...accuracy });
  return {
    ...tuned,
    network,
    protocol: { ...tuned.protocol, step, momentum },
    channel: { ...tuned.channel, bits },
  };
}

/** `mostBits` caps the gradient bits in a frame. */
export function planWith(
  instance: LoadedScenario,
  candidate: Candidate,
  accuracy: Accuracy,
  mostBits: number,
): Plan {
  const planFor = (bits?: number): Plan =>
    makePlan({ ...instance, scenario: scenarioWith(instance.scenario, candidate, accuracy, bits) });
  const plan = planFor();
  return plan.bits > mostBits ? planFor(mostBits) : plan;
}

export function leastStepOf({ steps }: Plan): number {
  return smallest(steps.linkSteps);
}

/**
 * The planner's own steps as weights, so that they can be scaled together. The least is 1, which leaves the
 * step safe for a like fleet that takes the protocol without the weights.
 */
export function weightedNetwork(plan: Plan): Network | undefined {
  const { graph, steps, scenario } = plan;
  const least = leastStepOf(plan);
  const plain = Object.keys(scenario.network ?? {}).every((key) => key === "topology" || key === "links");
  const uneven = steps.linkSteps.some((step) => step > LEAST_SPREAD * least);
  if (!plain || !uneven || steps.linkSteps.length > 2 * MOST_WEIGHTED_LINKS) return undefined;
  const links: ScenarioLink[] = [];
  for (const [i, { id }] of scenario.agents.entries()) {
    for (let end = graph.firstEnd[i]; end < graph.firstEnd[i + 1]; end++) {
      const weight = Number((steps.linkSteps[end] / least).toPrecision(3));
      if (graph.neighbor[end] > i) links.push([id, scenario.agents[graph.neighbor[end]].id, weight]);
    }
  }
  return { links };
}
