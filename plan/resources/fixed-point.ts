/** One board's coupling and setpoints, as the integers of firmware/resources. */

import { ONE } from "../../firmware/optimizer/fractions.ts";
import { FINE, LEVEL } from "../../firmware/optimizer/layout.ts";
import { DEAD_BAND } from "../../firmware/optimizer/v1/hard-limit.ts";
import type { CouplingTerms } from "../../firmware/resources/coupling.ts";
import type { Form } from "../../firmware/resources/forms.ts";
import type { SetpointTerms } from "../../firmware/resources/setpoints.ts";
import { decimalsOf, powerOfTen, toUnits } from "../../scenario/amounts.ts";
import { largest, sum } from "../numerics/aggregates.ts";
import { diagonal, scaled, type Vector } from "../numerics/algebra.ts";
import {
  isCurved,
  linear,
  multiplied,
  type Quadratic,
  slopeBounds,
  substituted,
  swingOf,
} from "../numerics/quadratic.ts";
import { ratioOf } from "../numerics/ratio.ts";
import { EXACT } from "../numerics/scale.ts";
import type { Plan } from "../plan.ts";
import type { Balance, Weighted } from "./balance.ts";
import type { AgentProblem, Refuse } from "./problem.ts";

/** The weighted distance that ONE stands for. No push passes 4 of them, so all of a board's add up exactly. */
function lengthOf({ reaches }: Weighted, { range }: Balance): number {
  return Math.max(largest(reaches), range / 4);
}

/** A row's terms, each multiplied by at most ONE, must add up exactly, with room left for the pushes. */
function rowOf(values: Vector, refuse: Refuse): number[] {
  const row = values.map((value) => Math.round(value) + 0);
  if (!(sum(row.map(Math.abs)) <= EXACT / 4)) {
    refuse(
      [],
      "this agent's cost or constraints are so much steeper than the fleet's that a board's integers would overflow. Narrow the limits.",
    );
  }
  return row.slice(0, row.findLastIndex((value) => value !== 0) + 1);
}

/** g(length·p)/length, whose slopes are g's own. */
function formOf(g: Quadratic, length: number, refuse: Refuse): Form {
  const bends = isCurved(g) ? g.a.map((row) => [0, ...scaled(row, length)]) : [];
  return [[g.c / length, ...g.b], ...bends].map((row) => rowOf(scaled(row, ONE), refuse));
}

export function couplingTermsOf(
  index: number,
  balance: Balance,
  plans: Plan[],
  refuse: Refuse,
): CouplingTerms {
  const agent = balance.agents[index];
  const { cost, reaches, curvatures } = agent;
  const length = lengthOf(agent, balance);
  const gradientUnits = Math.round((length / balance.level) * LEVEL);
  const centers = plans.map(({ scale }, r) => scale.center / balance.weights[r]);
  const fraction = (distance: number): number => Math.floor((distance / length) * ONE);
  return {
    shareAxes: plans.map(({ scale: { unit } }, r) => {
      const perUnit = unit * balance.weights[r];
      const reachUnits = Math.ceil(reaches[r] / perUnit);
      return [
        Math.round(agent.middleShares[r] / unit) + 0,
        reachUnits,
        ...ratioOf((perUnit / length) * ONE, reachUnits),
      ];
    }),
    costRows: cost.a.map((row, k) =>
      rowOf(scaled([(cost.b[k] - (centers[k] ?? 0)) / length, ...scaled(row, 2)], ONE), refuse),
    ),
    constraints: agent.constraints.map((g) => formOf(g, length, refuse)),
    stiffnesses: agent.stiffnesses,
    ownSteps: curvatures.slice(plans.length).map((curvature) => Math.floor(ONE / curvature)),
    ownReaches: reaches.slice(plans.length).map(fraction),
    gradientUnits,
    // A push is spread over the coordinates, and must be worth the scalar dead band in each.
    deadBand: Math.ceil((reaches.length * DEAD_BAND * ONE) / gradientUnits),
    mostPush: fraction(balance.range),
    uptake: Math.max(1, Math.round(plans[0].steps.uptake * FINE)),
  };
}

export interface Setpoints {
  terms: SetpointTerms;
  /** A unit of each setpoint is 10^−decimals. */
  decimals: number[];
  /** The constraints and the resources, by their places, that the setpoints keep at rest only. */
  looseConstraints: number[];
  looseResources: number[];
}

/** A mapped setpoint's range is cut into at least this many steps, as 10 to this power. */
const RANGE_DIGITS = 9;
const MOST_DIGITS = 12;

/** A constraint that the mins meet exactly can seem broken by this part of its range, in floats. */
const AT_THE_EDGE = 1e-11;

/**
 * More than the rounding in a guard's value. A constraint is widened by it, so that one which holds exactly is not
 * taken for broken. What setpoints may draw of a resource is narrowed by it, so that they are never over.
 */
const GUARD_ROUNDING = 64;

function ownDecimals({ min, max }: AgentProblem, k: number, refuse: Refuse): number {
  const powerOf = (value: number): number => Number(value.toExponential().split("e")[1]);
  const [lower, upper] = [Number(min[k]), Number(max[k])];
  const finest = MOST_DIGITS - 1 - powerOf(Math.max(-lower, upper));
  const typed = Math.max(decimalsOf(min[k]), decimalsOf(max[k]));
  if (typed > finest) refuse(["min", k], `write this setpoint's limits with at most ${finest} decimals.`);
  return Math.max(typed, Math.min(finest, RANGE_DIGITS - powerOf(upper - lower)));
}

export function setpointTermsOf(
  index: number,
  problem: AgentProblem,
  balance: Balance,
  plans: Plan[],
  refuse: Refuse,
): Setpoints {
  const agent = balance.agents[index];
  const shares = plans.map((plan) => ({
    decimals: plan.scale.decimals,
    min: plan.minUnits[index],
    max: plan.maxUnits[index],
  }));
  const setpoints = problem.mapped
    ? problem.min.map((min, k) => {
        const decimals = ownDecimals(problem, k, refuse);
        return {
          decimals,
          min: toUnits(min, decimals, "up"),
          max: toUnits(problem.max[k], decimals, "down"),
        };
      })
    : shares;

  // A guard reads the setpoints, and for a mapped agent also what it may use: each from 0 at its min to 1 at its max.
  const read = problem.mapped ? [...setpoints, ...shares] : shares;
  const mins = read.map(({ decimals, min }) => min * powerOfTen(-decimals));
  const guardAxes = read.map(({ min, max }) => [
    min,
    max - min,
    ...ratioOf(ONE / (max - min || 1), max - min),
  ]);
  const ranges = diagonal(
    guardAxes.map(([, reach, rise, run], k) => reach && ((ONE * run) / rise) * powerOfTen(-read[k].decimals)),
  );
  const count = setpoints.length;
  const everywhere = read.map(() => 1);
  const constraints = problem.constraints.map((g) =>
    substituted(g, mins.slice(0, count), ranges.slice(0, count)),
  );
  const draws = (problem.mapped ? problem.coefficients : []).map((row, r) =>
    substituted(linear([...row, ...shares.map((_, s) => -Number(s === r))], 0), mins, ranges),
  );
  const holdsAtMins = (g: Quadratic): boolean => g.c <= AT_THE_EDGE * swingOf(g, everywhere);
  const loose = (guards: Quadratic[]): number[] => [...guards.keys()].filter((j) => !holdsAtMins(guards[j]));
  const guardsOf = (all: Quadratic[], margin: number): Form[] =>
    all
      .filter((g) => holdsAtMins(g) && g.c + swingOf(g, everywhere) > 0 && swingOf(g, everywhere) > 0)
      .map((g) => multiplied(g, 1 / sum(slopeBounds(g, everywhere))))
      .map((g) => formOf({ ...g, c: g.c + margin / ONE }, 1, refuse));
  const length = lengthOf(agent, balance);
  return {
    terms: {
      outputRows: (problem.mapped ? agent.map : []).map((row, k) =>
        rowOf(scaled([agent.middle[k], ...scaled(row, length)], powerOfTen(setpoints[k].decimals)), refuse),
      ),
      guardAxes,
      guards: [...guardsOf(constraints, -GUARD_ROUNDING), ...guardsOf(draws, GUARD_ROUNDING)],
    },
    decimals: setpoints.map(({ decimals }) => decimals),
    looseConstraints: loose(constraints),
    looseResources: loose(draws),
  };
}
