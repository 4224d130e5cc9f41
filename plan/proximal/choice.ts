/** The settings that the planner tries, the steps that follow from them, and how it gets from one to the next. */
import type { Groundwork } from "../groundwork.ts";
import { largest } from "../numerics/aggregates.ts";
import { degreesOf, linkStepsOf, type Steps } from "../tuning/steps.ts";
import type { Coder, Gains } from "./coders.ts";
import type { Outset } from "./outset.ts";

export interface Choice extends Gains {
  coder: Coder;
  stiffness: number;
  /** Every agent's first λ. */
  firstPrice: number;
}

/** A graph that is many links across starts with a momentum of 1 − this/diameter. */
const HOPS_REMEMBERED = 5;

export function firstChoice(outset: Outset, coder: Coder): Choice {
  const { first, most, codeBits } = coder;
  const far = codeBits ? 0 : Math.min(most.momentum, 1 - HOPS_REMEMBERED / outset.diameter);
  const { momentum = Math.max(first.momentum, far) } = outset.loaded.scenario.protocol ?? {};
  // Momentum that the scenario gives adds to a coder's lag.
  const ease = codeBits && momentum > first.momentum ? (1 - momentum) / (1 + momentum) : 1;
  const { stiffness, middlePrice: firstPrice } = outset;
  return { coder, stiffness, firstPrice, ...first, momentum, pullPart: first.pullPart * ease };
}

/** Each a small change of one setting. A change that would pass a bound leaves the choice as it is. */
export function neighborsOf(outset: Outset, choice: Choice): Choice[] {
  const { stiffness, momentum, uptakePart, pullPart } = choice;
  const { most } = choice.coder;
  const isFixed = outset.loaded.scenario.protocol?.momentum !== undefined;
  const changes: Partial<Choice>[] = [
    ...[0.75, 1.2].map((by) =>
      isFixed ? {} : { momentum: Math.max(0, Math.min(most.momentum, 1 - (1 - momentum) * by)) },
    ),
    ...[1.2, 0.8].map((by) => ({ pullPart: Math.min(most.pullPart, pullPart * by) })),
    ...[1.4, 0.7].map((by) => ({ uptakePart: Math.min(most.uptakePart, uptakePart * by) })),
    ...[1.5, 1 / 1.5].map((by) => ({ stiffness: stiffness * by })),
    { firstPrice: outset.leastPrice },
  ];
  return changes.map((change) => ({ ...choice, ...change }));
}

export function stepsFor({ graph }: Groundwork, choice: Choice): Steps {
  const { stiffness, momentum } = choice;
  const load = degreesOf(graph).map((degree) => degree * stiffness);
  const steps = linkStepsOf(graph, load, 1);
  // Those pull no mode by more than 1, nor by more than n times the largest: half as much on a star or a clique.
  const pull = Math.min(1, stiffness * load.length * largest(steps, 0));
  const factor = (choice.pullPart * 2 * (1 + momentum)) / pull;
  const uptake = choice.uptakePart * (1 - momentum);
  return { linkSteps: steps.map((step) => step * factor), momentum, stiffness, uptake };
}
