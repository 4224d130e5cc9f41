/** The settings that the planner tries, the steps that follow from them, and how it gets from one to the next. */
import type { Groundwork } from "../groundwork.ts";
import { largest } from "../numerics/aggregates.ts";
import { hopsOf } from "../timing.ts";
import { degreesOf, linkStepsOf, type Steps } from "../tuning/steps.ts";
import type { Outset } from "./outset.ts";

export interface Choice {
  stiffness: number;
  momentum: number;
  /** α as a part of 1 − β, and the pull as a part of 2·(1 + β). Below 1, the law is stable in any state. */
  uptakePart: number;
  pullPart: number;
  /** The bits of the adaptive map's codes; absent for the uniform map. */
  codeBits?: 1 | 2;
  /** Every agent's first λ. */
  firstPrice: number;
}

type Gains = Pick<Choice, "momentum" | "uptakePart" | "pullPart">;

/** Where a search starts, and the most that it may try. An adaptive coder lags, and so bears less. */
const GAINS: Record<0 | 1 | 2, { first: Gains; most: Gains }> = {
  0: {
    first: { momentum: 0.5, uptakePart: 0.4, pullPart: 0.6 },
    most: { momentum: 0.95, uptakePart: 0.6, pullPart: 0.85 },
  },
  1: {
    first: { momentum: 0.2, uptakePart: 0.08, pullPart: 0.4 },
    most: { momentum: 0.45, uptakePart: 0.12, pullPart: 0.7 },
  },
  2: {
    first: { momentum: 0.2, uptakePart: 0.1, pullPart: 0.55 },
    most: { momentum: 0.45, uptakePart: 0.15, pullPart: 0.8 },
  },
};

/** A graph that is many links across starts with a momentum of 1 − this/hops. */
const HOPS_REMEMBERED = 8;

export function firstChoice(outset: Outset, codeBits?: 1 | 2): Choice {
  const { first, most } = GAINS[codeBits ?? 0];
  const far = codeBits ? 0 : Math.min(most.momentum, 1 - HOPS_REMEMBERED / hopsOf(outset.graph));
  const { momentum = Math.max(first.momentum, far) } = outset.loaded.scenario.protocol ?? {};
  // Momentum that the scenario gives adds to a coder's lag.
  const ease = codeBits && momentum > first.momentum ? (1 - momentum) / (1 + momentum) : 1;
  const { stiffness, middlePrice } = outset;
  return {
    stiffness,
    ...first,
    momentum,
    pullPart: first.pullPart * ease,
    codeBits,
    firstPrice: middlePrice,
  };
}

/** Each a small change of one setting. A change that would pass a bound leaves the choice as it is. */
export function neighborsOf(outset: Outset, choice: Choice): Choice[] {
  const { most } = GAINS[choice.codeBits ?? 0];
  const { stiffness, momentum, uptakePart, pullPart } = choice;
  const isFixed = outset.loaded.scenario.protocol?.momentum !== undefined;
  const changes: Partial<Choice>[] = [
    ...[0.75, 1.3].map((by) =>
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
