/**
 * Rewrites an agent's problem in its shares x = A·y. Setpoints beyond the number of resources become coordinates z
 * along which A·y stands still, chosen so that the cost is φ(x) + ½‖z − z₀‖². So while no limit binds, y is an affine
 * function of x, and the fleet sees the plain quadratic φ.
 */
import {
  apply,
  diagonal,
  eigenpairs,
  inner,
  type Matrix,
  plus,
  product,
  scaled,
  solverOf,
  transposed,
  type Vector,
} from "../numerics/algebra.ts";
import { linear, type Quadratic, substituted } from "../numerics/quadratic.ts";
import type { AgentProblem, Refuse } from "./problem.ts";

/** In coordinates w = (x, z) that are 0 in the middle of the limits. */
export interface Reduced {
  /** y = middle + map·w */
  middle: Vector;
  map: Matrix;
  middleShares: Vector;
  /** Setpoints within their limits keep each coordinate within this of 0. */
  halfWidths: Vector;
  cost: Quadratic;
  /** The scenario's, then a mapped agent's limits, which no longer belong to one share each. */
  constraints: Quadratic[];
}

/** Below this part of the largest, an eigenvalue counts as 0. */
const NEGLIGIBLE = 1e-11;

/** `forth` takes y to w, and `map` is its inverse. */
function coordinatesOf(agent: AgentProblem, refuse: Refuse): { forth: Matrix; map: Matrix } {
  const { coefficients, cost } = agent;
  if (!agent.mapped) return { forth: coefficients, map: coefficients };
  // Rank is judged with each setpoint counted in its own range and each row at length 1, so units do not matter.
  const ranges = diagonal(agent.upper.map((upper, k) => upper - agent.lower[k] || 1));
  const ranged = product(coefficients, ranges);
  const shrinks = ranged.map((row) => 1 / (Math.sqrt(inner(row, row)) || 1));
  const rows = product(diagonal(shrinks), ranged);
  const pairs = eigenpairs(product(transposed(rows), rows));
  if (!(pairs[rows.length - 1]?.value > NEGLIGIBLE)) {
    refuse(
      ["coefficients"],
      "the rows of coefficients must be independent (full row rank), so that each share can move on its own. " +
        "Add a setpoint that takes the resources in another mix.",
    );
  }
  const solve = solverOf(product(rows, transposed(rows)));
  const movers = diagonal(shrinks).map((unit) => apply(ranges, apply(transposed(rows), solve(unit))));
  const idle = pairs.slice(rows.length).map(({ vector }) => apply(ranges, vector));

  // Gram–Schmidt, with the cost's Hessian as the inner product.
  const bent = (direction: Vector): Vector => scaled(apply(cost.a, direction), 2);
  const stiffest = eigenpairs(product(ranges, product(cost.a, ranges)))[0].value;
  const own: Matrix = [];
  const apart = (direction: Vector): Vector =>
    own.reduce((rest, other) => plus(rest, other, -inner(rest, bent(other))), direction);
  for (const direction of idle) {
    const rest = apart(direction);
    const curvature = inner(rest, bent(rest));
    if (!(curvature > NEGLIGIBLE * stiffest)) {
      refuse(
        ["cost"],
        "the cost must curve upward along every change of the setpoints that changes no share, or the shares " +
          "would not decide the setpoints. Give more of them a factor a above 0.",
      );
    }
    own.push(scaled(rest, 1 / Math.sqrt(curvature)));
  }
  return { forth: [...coefficients, ...own.map(bent)], map: transposed([...movers.map(apart), ...own]) };
}

/** min ≤ y ≤ max, as constraints. */
function limitsOf({ lower, upper }: AgentProblem): Quadratic[] {
  return diagonal(lower.map(() => 1)).flatMap((unit, k) => [
    linear(scaled(unit, -1), lower[k]),
    linear(unit, -upper[k]),
  ]);
}

export function reduce(agent: AgentProblem, refuse: Refuse): Reduced {
  const { forth, map } = coordinatesOf(agent, refuse);
  const middle = scaled(plus(agent.lower, agent.upper), 1 / 2);
  const halves = plus(agent.upper, middle, -1);
  return {
    middle,
    map,
    middleShares: apply(agent.coefficients, middle),
    halfWidths: forth.map((row) => inner(row.map(Math.abs), halves)),
    cost: substituted(agent.cost, middle, map),
    constraints: [...agent.constraints, ...(agent.mapped ? limitsOf(agent) : [])].map((g) =>
      substituted(g, middle, map),
    ),
  };
}
