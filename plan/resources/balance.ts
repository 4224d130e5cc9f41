/**
 * Puts resources with unlike units on one scale, and bounds what each link must be ready for. It reads the limits, the
 * curvatures and the start, and never the optimum.
 *
 * A resource whose gradients have a typical slope ρ has the weight √ρ. A weighted coordinate is weight·share and a
 * weighted gradient is gradient/weight, so every such slope becomes 1, and one level serves all.
 */

import { largest, smallest, sum } from "../numerics/aggregates.ts";
import {
  diagonal,
  inner,
  type Matrix,
  plus,
  product,
  scaled,
  transposed,
  type Vector,
} from "../numerics/algebra.ts";
import {
  gradientAt,
  isCurved,
  leastSlopeAtEdge,
  multiplied,
  type Quadratic,
  slopeBounds,
  substituted,
  swingOf,
  valueAt,
} from "../numerics/quadratic.ts";
import { DEFAULT_TOLERANCE } from "../tuning/accuracy.ts";
import type { Refuse } from "./problem.ts";
import type { Reduced } from "./reduce.ts";

/** An agent in weighted coordinates. */
export interface Weighted extends Reduced {
  /** How far a coordinate is followed: past the limits, since shares cross them on the way. */
  reaches: Vector;
  /** The Hessian of the cost and of all pushes together is at most the diagonal matrix of these. */
  curvatures: Vector;
  /** One for each constraint. */
  stiffnesses: Vector;
  startGradients: Vector;
}

export interface Balance {
  weights: Vector;
  agents: Weighted[];
  /** The weighted q; the middle of each resource's weighted gradients; and how far from that a frame must reach. */
  level: number;
  centers: Vector;
  range: number;
  /** The least size against which a gap in cost is measured. */
  costScale: number;
}

/** A constraint can raise a price far above any cost's gradient. The quantizer's range allows for this many times. */
const PRICE_ROOM = 32;

/** Levels by which each share is taken to miss its limit or constraint at rest, in choosing the level. */
const SLACK_LEVELS = 16;

/** The range holds at most this many levels each way. */
const MOST_LEVELS = 2 ** 32;

/** Of a constraint, in weighted coordinates. A softer one lets its multiplier creep; a stiffer one shortens the steps. */
const STIFFNESS = 4;
const MOST_STIFFNESS = 64;

/** Of a cost, in weighted coordinates, so that a board's fractions can hold it. */
const MOST_CURVATURE = 32;

const spreadOf = (values: Vector): number => largest(values) - smallest(values);
const toDigits = (value: number, digits: number): number => Number(value.toPrecision(digits));

/** The own coordinates start at 0. */
function startPoint(agent: Reduced, startShares: Vector): Vector {
  return agent.halfWidths.map((_, k) =>
    k < startShares.length ? startShares[k] - agent.middleShares[k] : 0,
  );
}

/** As for one resource: a fifth of the problem's own slope, or half the usual curvature. */
function weightOf(agents: Reduced[], r: number, gradients: Vector, span: number): number {
  const curvatures = agents.map(({ cost }) => 2 * cost.a[r][r]).sort((one, other) => one - other);
  const curvature = curvatures[agents.length >> 1];
  const slope = (spreadOf(gradients) || (curvature > 0 ? 0 : Math.abs(gradients[0]) || 1)) / span;
  return toDigits(Math.sqrt(Math.max(slope / 5, curvature / 2, largest(curvatures) / MOST_CURVATURE)), 2);
}

/** What a constraint's push adds to each curvature: its own stiffness, and the bend of its edge under that push. */
function loadOf(g: Quadratic, halfWidths: Vector, push: number): { stiffness: number; load: Vector } {
  if (!isCurved(g)) {
    return { stiffness: STIFFNESS, load: scaled(g.b.map(Math.abs), STIFFNESS / sum(g.b.map(Math.abs))) };
  }
  const bends = g.a.map((row) => (2 * push * sum(row.map(Math.abs))) / leastSlopeAtEdge(g, halfWidths));
  // A bend shortens the steps already, so a stiffness of its order costs little, and the multiplier settles sooner.
  const stiffness = Math.min(MOST_STIFFNESS, STIFFNESS + Math.floor(largest(bends)));
  const load = slopeBounds(g, halfWidths).map((slope, k) => (slope > 0 ? stiffness : 0) + bends[k]);
  return { stiffness, load };
}

function weigh(
  agent: Reduced,
  weights: Vector,
  spans: Vector,
  priceSpread: number,
  start: Vector,
  refuse: Refuse,
): Weighted {
  // The own coordinates have curvature 1, and are given that of the shares.
  const shareCurvature =
    sum(weights.map((weight, r) => (2 * agent.cost.a[r][r]) / weight / weight)) / weights.length;
  const all = agent.halfWidths.map((_, k) => weights[k] ?? 1 / Math.sqrt(Math.max(1, shareCurvature)));
  const back = diagonal(all.map((weight) => 1 / weight));
  const weighted = (f: Quadratic): Quadratic => substituted(f, scaled(all, 0), back);
  const cost = weighted(agent.cost);
  const halfWidths = agent.halfWidths.map((half, k) => half * all[k]);
  const reaches = halfWidths.map((half, k) => Math.max(2 * half, ((spans[k] ?? 0) * all[k]) / 100));
  const push = (priceSpread + sum(slopeBounds({ ...cost, b: scaled(all, 0) }, halfWidths))) / 2;

  let curvatures = cost.a.map((row) => 2 * sum(row.map(Math.abs)));
  const constraints: Quadratic[] = [];
  const stiffnesses: Vector = [];
  for (const [j, g] of agent.constraints.map(weighted).entries()) {
    if (g.c + swingOf(g, halfWidths) <= 0) continue;
    const { stiffness, load } = loadOf(g, halfWidths, push);
    if (!load.every(Number.isFinite))
      refuse(["constraints", j], "this constraint leaves no room. Raise its max.");
    curvatures = plus(curvatures, load);
    stiffnesses.push(stiffness);
    constraints.push(multiplied(g, 1 / sum(slopeBounds(g, reaches))));
  }
  const startGradients = gradientAt(
    cost,
    startPoint(agent, start).map((w, k) => w * all[k]),
  );
  return {
    ...agent,
    map: product(agent.map, back),
    halfWidths,
    cost,
    constraints,
    reaches,
    curvatures,
    stiffnesses,
    startGradients,
  };
}

/** `starts` has a row of shares for each agent. */
export function balanceOf(
  reduced: Reduced[],
  totals: Vector,
  starts: Matrix,
  refuserOf: (index: number) => Refuse,
): Balance {
  const points = reduced.map((agent, i) => startPoint(agent, starts[i]));
  const gradients = transposed(
    reduced.map(({ cost }, i) => gradientAt(cost, points[i]).slice(0, totals.length)),
  );
  const spans = totals.map(
    (total, r) =>
      (2 * sum(reduced.map(({ halfWidths }) => halfWidths[r]))) / reduced.length || Math.abs(total) || 1,
  );
  const weights = spans.map((span, r) => weightOf(reduced, r, gradients[r], span));
  const priceSpread = sum(weights.map((weight, r) => spreadOf(gradients[r]) / weight));
  const agents = reduced.map((agent, i) =>
    weigh(agent, weights, spans, priceSpread, starts[i], refuserOf(i)),
  );

  const hulls = weights.map((_, r) =>
    agents.flatMap(({ cost, halfWidths }) => {
      const swing = 2 * inner(cost.a[r].map(Math.abs), halfWidths);
      return [cost.b[r] - swing, cost.b[r] + swing];
    }),
  );
  const weightedSpans = spans.map((span, r) => span * weights[r]);
  const range = PRICE_ROOM * largest([...hulls.map(spreadOf), ...weightedSpans]);

  // What a share misses at rest is not used, and each unit of it changes the cost by about its gradient.
  const gradientSum = sum(agents.map(({ cost, halfWidths }) => sum(slopeBounds(cost, halfWidths)))) || 1;
  const startCost = sum(reduced.map(({ cost }, i) => valueAt(cost, points[i])));
  const swing = sum(agents.map(({ cost, halfWidths }) => swingOf(cost, halfWidths))) / agents.length || 1;
  const costScale = Math.max(Math.abs(startCost) / 100, swing / 10_000);
  const leastAmount = smallest(totals.map((total, r) => Math.max(Math.abs(total), spans[r]) * weights[r]));
  const level =
    (DEFAULT_TOLERANCE / SLACK_LEVELS) * Math.min(costScale / gradientSum, leastAmount / agents.length);
  return {
    weights,
    agents,
    level: toDigits(Math.max(level, range / MOST_LEVELS), 1),
    centers: hulls.map((hull) => (smallest(hull) + largest(hull)) / 2),
    range,
    costScale,
  };
}
