/**
 * The paper's continuous-time laws, in floating point, with a plan's start, step, graph, map and limits. Time
 * counts rounds. There is no hysteresis and no momentum.
 *
 *     link law:  ẋᵢ = η·Σ Wⱼᵢ·(h(gⱼ) − h(gᵢ))
 *     node law:  ẋᵢ = η·Σ Wⱼᵢ·h(gⱼ − gᵢ)
 */
import { shapeOf } from "../../plan/costs/table.ts";
import type { Link } from "../../plan/graph/links.ts";
import { uniformStairs } from "../../plan/maps/stairs.ts";
import { hasEvenStairs } from "../../plan/maps/table.ts";
import type { Plan } from "../../plan/plan.ts";
import { type Field, Integrator } from "./integrator.ts";

/** In rounds. */
const LEAST_STEP = 1 / 16;

function mapOf({ scenario, curve, scale }: Plan): (z: number) => number {
  if (hasEvenStairs(scenario)) return uniformStairs(curve?.q ?? scale.q);
  return curve?.at ?? ((z) => z);
}

/** For each round of the period, who hears whom, with η·W. */
function arcsOf({ graph, steps }: Plan): Link[][] {
  const { schedule, neighbor, opposite } = graph;
  if (!schedule)
    return [Array.from(neighbor, (from, end) => [from, neighbor[opposite[end]], steps.linkSteps[end]])];
  return schedule.rounds.map((links) =>
    links.flatMap(([from, to, weight]): Link[] => {
      const step = weight * (steps.step ?? 0);
      const onward: Link = [from, to, step];
      return schedule.directed ? [onward] : [onward, [to, from, step]];
    }),
  );
}

/** The state is the shares, and then the hard limits' multipliers divided by ρ, which makes them shares too. */
function fieldOf(plan: Plan, arcs: Link[]): Field {
  const { costs, lower, upper } = plan.ranges.bounded;
  const { stiffness, uptake } = plan.steps;
  const count = costs.length;
  const h = mapOf(plan);
  const byNode = plan.scenario.protocol?.law === "node";
  const said = new Float64Array(count);
  return (state, rates) => {
    for (let i = 0; i < count; i++) {
      const shifted = state[i] + state[count + i];
      const push = plan.soft ? 0 : Math.max(0, shifted - upper[i]) + Math.min(0, shifted - lower[i]);
      const gradient = shapeOf(costs[i]).gradient(costs[i], state[i]) + stiffness * push;
      // A map that saturates would hide a step past a barrier.
      said[i] = Number.isFinite(gradient) ? (byNode ? gradient : h(gradient)) : Number.NaN;
      rates[i] = 0;
      rates[count + i] = uptake * (push - state[count + i]);
    }
    for (const [from, to, step] of arcs)
      rates[to] += step * (byNode ? h(said[from] - said[to]) : said[from] - said[to]);
  };
}

/** The shares at each of some times, which must not fall. */
export function* flowOf(plan: Plan, times: Iterable<number>): Generator<Float64Array> {
  const { startUnits, scale } = plan;
  const state = new Float64Array(2 * startUnits.length);
  state.set(startUnits.map((units) => units * scale.unit));
  const integrator = new Integrator(state, { tolerance: scale.unit / 10, leastStep: LEAST_STEP });
  const fields = arcsOf(plan).map((arcs) => fieldOf(plan, arcs));
  for (const time of times) {
    while (integrator.time < time) {
      const round = Math.floor(integrator.time);
      integrator.advanceTo(
        fields.length > 1 ? Math.min(time, round + 1) : time,
        fields[round % fields.length],
      );
    }
    yield state.slice(0, startUnits.length);
  }
}
