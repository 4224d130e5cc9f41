/** Judges where a fleet with several resources ended. */

import Big from "big.js";
import { sum } from "../../plan/numerics/aggregates.ts";
import { diagonal, inner, type Matrix, plus } from "../../plan/numerics/algebra.ts";
import { substituted, swingOf, valueAt } from "../../plan/numerics/quadratic.ts";
import { priceOf } from "../../plan/numerics/scale.ts";
import type { ResourcesPlan } from "../../plan/resources/plan.ts";
import { exactInner } from "../../plan/resources/problem.ts";
import { sumOf, toAmount } from "../../scenario/amounts.ts";
import { notSettledText } from "../accuracy-failures.ts";
import { shareAmount } from "../grade.ts";
import type { Status, Traffic } from "../result.ts";
import { optimalSharesOf, type ResourcesOptimum } from "./optimum.ts";
import type { ResourcesResult } from "./result.ts";

export interface ResourcesEnding {
  status: Status;
  rounds: number;
  /** A row for each agent. */
  shareUnits: Matrix;
  setpointUnits: Matrix;
  resources: { symbol: number; clipped: boolean; sumErrorUnits: number }[];
  traffic: Traffic;
}

/** What a guard's rounding can let through, as a part of its range. */
const GUARD_TOLERANCE = 1e-9;

const percent = (part: number): string => `${Number((100 * part).toPrecision(3))}%`;

function resourceFailures(plan: ResourcesPlan, { resources, status }: ResourcesResult): string[] {
  return resources.flatMap(({ id, total, setpointSum, maxSumError }, r) => {
    const { span } = plan.resources[r].ranges;
    const excess = Number(new Big(setpointSum).minus(total));
    const promised = !plan.boards.some(({ looseResources }) => looseResources.includes(r));
    const far = Math.abs(excess) > plan.tolerance * Math.max(Math.abs(Number(total)), span);
    return [
      ...(maxSumError === "0" ? [] : [`The shares of ${id} missed its total by ${maxSumError}.`]),
      ...((promised && excess > 0) || (far && status === "settled")
        ? [`The setpoints take ${setpointSum} of ${id}, and its total is ${total}.`]
        : []),
    ];
  });
}

function accuracyFailures(plan: ResourcesPlan, result: ResourcesResult): string[] {
  if (result.status !== "settled") return [notSettledText(result.rounds)];
  // The solver cannot tell so small an optimum from 0, against which a percentage means nothing.
  const isZero = Math.abs(result.optimalCost) < 1e-6 * plan.costScale;
  const gap =
    Math.abs(result.cost - result.optimalCost) / (isZero ? plan.costScale : Math.abs(result.optimalCost));
  const cause = result.resources.some(({ clipped }) => clipped)
    ? " Gradients were clipped: leave the constraints more room."
    : "";
  return gap > plan.tolerance
    ? [`The cost is ${percent(gap)} from the optimum; the aim is 0.01%.${cause}`]
    : [];
}

export function gradeResources(
  plan: ResourcesPlan,
  ending: ResourcesEnding,
  optimum: ResourcesOptimum,
): ResourcesResult {
  const { scenario, problem, boards } = plan;
  const optimalShares = optimalSharesOf(problem, optimum);
  const agents = scenario.agents.map(({ id }, i) => ({
    id,
    mapped: problem.agents[i].mapped,
    share: plan.resources.map((resource, r) => shareAmount(resource, i, ending.shareUnits[i][r])),
    optimalShare: optimalShares[i],
    setpoint: ending.setpointUnits[i].map((units, k) => toAmount(units, boards[i].decimals[k])),
    optimum: optimum.setpoints[i],
  }));
  const setpoints = agents.map(({ setpoint }) => setpoint.map(Number));
  const misses = agents.flatMap(({ share, optimalShare }) => plus(share.map(Number), optimalShare, -1));
  const result: ResourcesResult = {
    status: ending.status,
    rounds: ending.rounds,
    resources: scenario.resources.map(({ id, unit, total }, r) => {
      const { scale, bits } = plan.resources[r];
      const { symbol, clipped, sumErrorUnits } = ending.resources[r];
      const taken = agents.map(({ setpoint }, i) =>
        exactInner(problem.agents[i].coefficients[r], setpoint).toFixed(),
      );
      return {
        id,
        unit,
        total,
        setpointSum: sumOf(taken).toFixed(),
        maxSumError: toAmount(sumErrorUnits, scale.decimals),
        price: priceOf(scale, symbol),
        optimalPrice: optimum.prices[r],
        q: scale.q,
        bits,
        clipped,
      };
    }),
    agents,
    cost: sum(problem.agents.map(({ cost }, i) => valueAt(cost, setpoints[i]))),
    optimalCost: optimum.cost,
    error: Math.sqrt(inner(misses, misses)),
    epsilon: null,
    maxViolation: 0,
    traffic: ending.traffic,
    failures: [],
    warnings: [...plan.warnings],
  };
  result.failures.push(...resourceFailures(plan, result), ...accuracyFailures(plan, result));
  for (const [i, { constraints, lower, upper }] of problem.agents.entries()) {
    for (const [j, g] of constraints.entries()) {
      const range = swingOf(substituted(g, lower, diagonal(lower.map(() => 1))), plus(upper, lower, -1));
      const violation = valueAt(g, setpoints[i]) / (range || Math.abs(g.c) || 1);
      const atRest = result.status === "settled" ? plan.tolerance : Infinity;
      result.maxViolation = Math.max(result.maxViolation, violation);
      if (violation > (boards[i].looseConstraints.includes(j) ? atRest : GUARD_TOLERANCE)) {
        result.failures.push(
          `"${agents[i].id}" breaks its constraint ${j + 1} by ${percent(violation)} of its range.`,
        );
      }
    }
  }
  return result;
}
