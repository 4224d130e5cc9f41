/** A scenario with several resources as numbers: minimize Σ f_i(y_i), with Σ A_i·y_i = b and each y_i allowed. */
import Big from "big.js";
import { sumOf } from "../../scenario/amounts.ts";
import { InputError } from "../../scenario/input-error.ts";
import type { Amount, FieldPath } from "../../scenario/scenario.ts";
import type { LoadedResourcesScenario, ResourcesAgent } from "../../scenario/schema/resources.ts";
import { smallest } from "../numerics/aggregates.ts";
import { diagonal, type Matrix, type Vector } from "../numerics/algebra.ts";
import { isConvex, type Quadratic } from "../numerics/quadratic.ts";

export interface AgentProblem {
  cost: Quadratic;
  /** The setpoints' limits, exactly and as numbers. A max that the totals put far out of reach is lowered. */
  min: Amount[];
  max: Amount[];
  lower: Vector;
  upper: Vector;
  /** Each is at most 0 where it holds. */
  constraints: Quadratic[];
  /** A_i; the identity unless the scenario gives coefficients, which makes the agent `mapped`. */
  coefficients: Matrix;
  mapped: boolean;
  /** The least and the most of each resource that setpoints within the limits take. */
  shareLimits: { min: Amount; max: Amount }[];
}

export interface ResourcesProblem {
  totals: Vector;
  agents: AgentProblem[];
}

/** `path` leads on from the agent. */
export type Refuse = (path: FieldPath, message: string) => never;

export function refuserOf({ locate }: LoadedResourcesScenario, index: number): Refuse {
  return (path, message) => {
    throw new InputError(`${locate(["agents", index, ...path])}: ${message}`);
  };
}

/** row·y, exactly. */
export function exactInner(row: Vector, y: Amount[]): Big {
  return sumOf(row.map((factor, k) => new Big(y[k]).times(factor).toFixed()));
}

function agentProblemOf(agent: ResourcesAgent, resources: number, refuse: Refuse): AgentProblem {
  const { min, max } = agent;
  const count = agent.coefficients?.[0].length ?? resources;
  const checkLength = (path: FieldPath, list: unknown[] | undefined, each = "setpoint"): void => {
    const [wanted, what] =
      each === "setpoint" && agent.coefficients ? [count, each] : [resources, "resource"];
    if (!list || list.length === wanted) return;
    const name = typeof path.at(-1) === "number" ? "this row" : path.at(-1);
    refuse(path, `${name} must have one item for each ${what}, so ${wanted}, but has ${list.length}.`);
  };
  checkLength(["coefficients"], agent.coefficients, "resource");
  for (const [r, row] of agent.coefficients?.entries() ?? []) checkLength(["coefficients", r], row);
  checkLength(["min"], min);
  checkLength(["max"], max);
  checkLength(["start"], agent.start, "resource");
  for (const k of min.keys()) {
    if (new Big(min[k]).gt(max[k])) refuse(["min", k], `min (${min[k]}) is above max (${max[k]}).`);
  }

  const zeros = min.map(() => 0);
  function quadraticOf(
    path: FieldPath,
    given: { a?: (number | Vector)[]; b?: Vector },
    c: number,
  ): Quadratic {
    checkLength([...path, "a"], given.a);
    checkLength([...path, "b"], given.b);
    const rows = (given.a ?? zeros).map((row, k, all) => {
      if (typeof row !== typeof all[0]) refuse([...path, "a", k], "a must be all numbers, or all rows.");
      if (typeof row === "number") return zeros.with(k, row);
      checkLength([...path, "a", k], row);
      return row;
    });
    const f = {
      a: rows.map((row, k) => row.map((entry, l) => (entry + rows[l][k]) / 2)),
      b: given.b ?? zeros,
      c,
    };
    if (isConvex(f)) return f;
    const what = path[0] === "cost" ? "the cost" : "this constraint";
    return refuse(path, `${what} of "${agent.id}" is not convex: yᵀ·a·y must never be below 0.`);
  }

  const coefficients = agent.coefficients ?? diagonal(min.map(() => 1));
  const extreme = (row: Vector, rising: Amount[], falling: Amount[]): Amount =>
    exactInner(
      row,
      row.map((factor, k) => (factor > 0 ? rising : falling)[k]),
    ).toFixed();
  return {
    cost: quadraticOf(["cost"], agent.cost, agent.cost.c),
    min,
    max,
    lower: min.map(Number),
    upper: max.map(Number),
    constraints: (agent.constraints ?? []).map((constraint, j) => {
      if (![constraint.a ?? [], constraint.b ?? []].flat(2).some((factor) => factor !== 0)) {
        refuse(
          ["constraints", j],
          "this constraint depends on no setpoint. Give it an a or a b that is not all 0.",
        );
      }
      return quadraticOf(["constraints", j], constraint, -constraint.max);
    }),
    coefficients,
    mapped: agent.coefficients !== undefined,
    shareLimits: coefficients.map((row) => ({ min: extreme(row, min, max), max: extreme(row, max, min) })),
  };
}

/**
 * No setpoint can take more of a resource than the mins leave. A max at twice that still never binds, and a board's
 * digits are not spent on what lies beyond.
 */
function maxesInReach({ min, max, coefficients }: AgentProblem, rooms: Vector): Amount[] {
  return max.map((typed, k) => {
    const rise = smallest(
      coefficients.map((row, r) => (row[k] > 0 && rooms[r] > 0 ? rooms[r] / row[k] : Infinity)),
    );
    if (!(3 * rise < Number(typed) - Number(min[k]))) return typed;
    return new Big(min[k]).plus((2 * rise).toPrecision(2)).toFixed();
  });
}

export function resourcesProblemOf(loaded: LoadedResourcesScenario): ResourcesProblem {
  const { resources, agents } = loaded.scenario;
  const problemOf = (agent: ResourcesAgent, i: number): AgentProblem =>
    agentProblemOf(agent, resources.length, refuserOf(loaded, i));
  const typed = agents.map(problemOf);
  const rooms = resources.map(({ total }, r) =>
    new Big(total).minus(sumOf(typed.map(({ shareLimits }) => shareLimits[r].min))).toNumber(),
  );
  return {
    totals: resources.map(({ total }) => Number(total)),
    agents: agents.map((agent, i) => problemOf({ ...agent, max: maxesInReach(typed[i], rooms) }, i)),
  };
}
