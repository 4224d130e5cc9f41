/**
 * The central optimum, which only grades a run and refuses a problem that has no solution. It is a primal-dual
 * interior-point method on the problem as it was typed. Agents meet only in the totals, so a Newton step is one small
 * system for each agent and one for the prices.
 */

import { largest, sum } from "../../plan/numerics/aggregates.ts";
import {
  apply,
  diagonal,
  inner,
  type Matrix,
  plus,
  product,
  scaled,
  solverOf,
  transposed,
  type Vector,
} from "../../plan/numerics/algebra.ts";
import {
  gradientAt,
  linear,
  multiplied,
  type Quadratic,
  substituted,
  swingOf,
  valueAt,
} from "../../plan/numerics/quadratic.ts";
import type { AgentProblem, ResourcesProblem } from "../../plan/resources/problem.ts";

export interface ResourcesOptimum {
  setpoints: Matrix;
  prices: Vector;
  cost: number;
}

/** An agent with each setpoint counted from −1 at its min to 1 at its max, and its part of the iterate. */
interface Block {
  middle: Vector;
  halves: Vector;
  cost: Quadratic;
  rows: Matrix;
  constraints: Quadratic[];
  point: Vector;
  slacks: Vector;
  multipliers: Vector;
}

/** Constraints are widened by this, so that a problem with no room to spare still has an inside. */
const WIDENING = 1e-11;
const WANTED_RESIDUAL = 1e-11;
/** Rounding can stop the method short of that. With a residual above this, there is no solution. */
const MOST_RESIDUAL = 1e-7;
const MOST_STEPS = 200;
const CENTERING = 0.2;
const TO_THE_EDGE = 0.98;

function blockOf({ cost, lower, upper, constraints, coefficients }: AgentProblem): Block {
  const middle = scaled(plus(lower, upper), 1 / 2);
  const halves = plus(upper, middle, -1);
  const ones = middle.map(() => 1);
  const counted = (f: Quadratic): Quadratic => substituted(f, middle, diagonal(halves));
  const all = [
    ...constraints.map(counted).map((g) => multiplied(g, 1 / (swingOf(g, ones) + Math.abs(g.c) || 1))),
    ...diagonal(ones).flatMap((unit) => [linear(unit, -1), linear(scaled(unit, -1), -1)]),
  ];
  return {
    middle,
    halves,
    cost: counted(cost),
    rows: product(coefficients, diagonal(halves)),
    constraints: all.map((g) => ({ ...g, c: g.c - WIDENING })),
    point: scaled(ones, 0),
    slacks: all.map(() => 1),
    multipliers: all.map(() => 1),
  };
}

/** A block's Newton system, aiming at slack·multiplier = `aim`, with its slacks and multipliers eliminated. */
function linearize(
  { cost, rows, constraints, point, slacks, multipliers }: Block,
  prices: Vector,
  aim: number,
) {
  const normals = constraints.map((g) => gradientAt(g, point));
  const misses = constraints.map((g, j) => valueAt(g, point) + slacks[j]);
  const unpushed = plus(gradientAt(cost, point), apply(transposed(rows), prices), -1);
  const pushed = (pushes: Vector): Vector => plus(unpushed, apply(transposed(normals), pushes));
  const stiffness = multipliers.map((multiplier, j) => multiplier / slacks[j]);
  const solve = solverOf(
    cost.a.map((row, k) =>
      row.map((entry, l) =>
        constraints.reduce(
          (all, g, j) => all + 2 * multipliers[j] * g.a[k][l] + stiffness[j] * normals[j][k] * normals[j][l],
          2 * entry,
        ),
      ),
    ),
  );
  const drift = scaled(solve(pushed(slacks.map((slack, j) => aim / slack + stiffness[j] * misses[j]))), -1);
  const perPrice = transposed(rows.map(solve));
  return {
    residual: largest(
      [...misses, ...scaled(pushed(multipliers), 1 / (1 + largest(multipliers)))].map(Math.abs),
    ),
    drift,
    perPrice,
    stepFor(priceStep: Vector): Pick<Block, "point" | "slacks" | "multipliers"> {
      const move = plus(drift, apply(perPrice, priceStep));
      const slackSteps = scaled(plus(misses, apply(normals, move)), -1);
      const multiplierSteps = slacks.map(
        (slack, j) => aim / slack - multipliers[j] - stiffness[j] * slackSteps[j],
      );
      return { point: move, slacks: slackSteps, multipliers: multiplierSteps };
    },
  };
}

/** The part of a step that keeps every value above 0. */
function roomFor(values: Vector, steps: Vector): number {
  return steps.reduce(
    (room, step, j) => (step < 0 ? Math.min(room, (-TO_THE_EDGE * values[j]) / step) : room),
    1,
  );
}

/** Undefined if no setpoints meet the totals and the constraints. */
export function resourcesOptimumOf(problem: ResourcesProblem): ResourcesOptimum | undefined {
  const blocks = problem.agents.map(blockOf);
  const costSize =
    sum(
      blocks.map(({ cost, middle }) =>
        swingOf(
          cost,
          middle.map(() => 1),
        ),
      ),
    ) / blocks.length || 1;
  const rowSizes = problem.totals.map(
    (total, r) => sum(blocks.flatMap(({ rows }) => rows[r].map(Math.abs))) || Math.abs(total) || 1,
  );
  let wanted = problem.totals;
  for (const [i, block] of blocks.entries()) {
    wanted = plus(wanted, apply(problem.agents[i].coefficients, block.middle), -1);
    block.cost = multiplied(block.cost, 1 / costSize);
    block.rows = block.rows.map((row, r) => scaled(row, 1 / rowSizes[r]));
  }
  wanted = wanted.map((amount, r) => amount / rowSizes[r]);
  const pairs = sum(blocks.map(({ slacks }) => slacks.length));

  let prices = scaled(wanted, 0);
  let best = { residual: Infinity, points: [] as Matrix, prices };
  for (let steps = 0; steps < MOST_STEPS && best.residual > WANTED_RESIDUAL; steps++) {
    const gap = sum(blocks.map(({ slacks, multipliers }) => inner(slacks, multipliers))) / pairs;
    const systems = blocks.map((block) => linearize(block, prices, CENTERING * gap));
    let missing = blocks.reduce((rest, { rows, point }) => plus(rest, apply(rows, point), -1), wanted);
    const residual = largest([gap, ...missing.map(Math.abs), ...systems.map((system) => system.residual)]);
    if (Number.isNaN(residual)) break;
    if (residual < best.residual) best = { residual, points: blocks.map(({ point }) => point), prices };

    let response = diagonal(scaled(wanted, 0));
    for (const [i, { rows }] of blocks.entries()) {
      missing = plus(missing, apply(rows, systems[i].drift), -1);
      response = product(rows, systems[i].perPrice).map((row, r) => plus(row, response[r]));
    }
    const priceStep = solverOf(response)(missing);
    const moves = systems.map((system) => system.stepFor(priceStep));
    const room = blocks.reduce(
      (all, block, i) =>
        Math.min(
          all,
          roomFor(block.slacks, moves[i].slacks),
          roomFor(block.multipliers, moves[i].multipliers),
        ),
      1,
    );
    prices = plus(prices, priceStep, room);
    for (const [i, block] of blocks.entries()) {
      for (const field of ["point", "slacks", "multipliers"] as const)
        block[field] = plus(block[field], moves[i][field], room);
    }
  }
  if (!(best.residual <= MOST_RESIDUAL)) return undefined;
  const setpoints = blocks.map(({ middle, halves }, i) =>
    best.points[i].map((part, k) => middle[k] + halves[k] * Math.max(-1, Math.min(1, part))),
  );
  return {
    setpoints,
    prices: best.prices.map((price, r) => (price * costSize) / rowSizes[r]),
    cost: sum(problem.agents.map(({ cost }, i) => valueAt(cost, setpoints[i]))),
  };
}

/** A_i·y_i: a row for each agent. */
export function optimalSharesOf({ agents }: ResourcesProblem, { setpoints }: ResourcesOptimum): Matrix {
  return agents.map(({ coefficients }, i) => apply(coefficients, setpoints[i]));
}
