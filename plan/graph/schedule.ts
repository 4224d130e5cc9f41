/**
 * Links that lead one way, or that change each round. The agents run on the union of all such links, and each
 * link end has a table that says, for each round of the period, what passes in each direction.
 */

import { InputError } from "../../scenario/input-error.ts";
import type { FieldPath, LoadedScenario } from "../../scenario/scenario.ts";
import { smallest } from "../numerics/aggregates.ts";
import type { Adjacency, Link } from "./links.ts";

export interface Schedule {
  directed: boolean;
  /** The links of each round of the period. */
  rounds: Link[][];
}

/** Weights are typed as decimals, so equal sums of them can differ by this much, relatively. */
const WEIGHT_NOISE = 1e-9;
const MOST_CELLS = 20_000_000;

function sumsOf(count: number, links: Link[]): { inward: Float64Array; outward: Float64Array } {
  const [inward, outward] = [new Float64Array(count), new Float64Array(count)];
  for (const [from, to, weight] of links) {
    outward[from] += weight;
    inward[to] += weight;
  }
  return { inward, outward };
}

export function checkBalanced({ scenario, locate }: LoadedScenario, links: Link[], path: FieldPath): void {
  const { inward, outward } = sumsOf(scenario.agents.length, links);
  const odd = inward.findIndex((weight, i) => Math.abs(weight - outward[i]) > WEIGHT_NOISE * weight);
  if (odd < 0) return;
  const [into, from] = [inward[odd], outward[odd]].map((weight) => Number(weight.toPrecision(12)));
  throw new InputError(
    `${locate(path)}: the graph is not weight-balanced: the links into "${scenario.agents[odd].id}" weigh ${into}, ` +
      `and those out of it ${from}. The link law would not keep the sum. Make them equal, or leave out "directed".`,
  );
}

/** One two-way link for each pair that is ever linked, with its weight over the period; half for one way. */
export function unionOf({ directed, rounds }: Schedule, count: number, where: string): Link[] {
  const union = new Map<number, Link>();
  for (const [from, to, weight] of rounds.flat()) {
    const key = Math.min(from, to) * count + Math.max(from, to);
    const link = union.get(key) ?? [from, to, 0];
    link[2] += directed ? weight / 2 : weight;
    union.set(key, link);
  }
  if (4 * union.size * rounds.length <= MOST_CELLS) return [...union.values()];
  throw new InputError(
    `${where}: ${union.size} links over ${rounds.length} rounds are too many. Shorten the schedule.`,
  );
}

/** For each agent, the greatest weight that it hears in any one round. */
export function busiestOf({ directed, rounds }: Schedule, count: number): Float64Array {
  const busiest = new Float64Array(count);
  for (const links of rounds) {
    const { inward, outward } = sumsOf(count, links);
    for (let i = 0; i < count; i++)
      busiest[i] = Math.max(busiest[i], inward[i] + (directed ? 0 : outward[i]));
  }
  return busiest;
}

/**
 * Whole gains for balanced one-way links. Rounding each alone would upset the balance, and a fleet that agrees
 * on the price would drift. So the weights are taken apart into cycles, and each cycle is rounded as one.
 */
function balancedGains(links: Link[], gainPerWeight: number): number[] {
  const left = links.map(([, , weight]) => weight);
  const gains = links.map(() => 0);
  const exits = new Map<number, number[]>();
  for (const [at, [from]] of links.entries()) {
    if (!exits.has(from)) exits.set(from, []);
    exits.get(from)?.push(at);
  }
  for (const [first, [origin]] of links.entries()) {
    while (left[first] > 0) {
      const path: number[] = [];
      const reached = new Map<number, number>();
      let agent = origin;
      while (!reached.has(agent)) {
        const exit = exits.get(agent)?.find((at) => left[at] > 0);
        if (exit === undefined) break;
        reached.set(agent, path.push(exit) - 1);
        agent = links[exit][1];
      }
      // A path without a way on has followed what noise left over.
      const cycle = path.slice(reached.get(agent) ?? -1);
      const weight = smallest(cycle.map((at) => left[at]));
      for (const at of cycle) {
        left[at] -= weight;
        if (reached.has(agent)) gains[at] += Math.round(weight * gainPerWeight);
      }
    }
  }
  return gains;
}

/** See `gainTable` in firmware/optimizer/laws/tuning.ts. Each link end has two cells for each round. */
export function gainTableOf(
  graph: Adjacency,
  { directed, rounds }: Schedule,
  gainPerWeight: number,
): number[] {
  const { neighbor, opposite } = graph;
  const count = graph.firstEnd.length - 1;
  const ends = new Map(Array.from(neighbor, (to, end) => [neighbor[opposite[end]] * count + to, end]));
  const table: number[] = Array(2 * rounds.length * neighbor.length).fill(0);
  for (const [round, links] of rounds.entries()) {
    const gains = directed
      ? balancedGains(links, gainPerWeight)
      : links.map(([, , weight]) => Math.round(weight * gainPerWeight));
    for (const [at, [from, to]] of links.entries()) {
      const end = ends.get(from * count + to) as number;
      const [sender, hearer] = [end, opposite[end]].map((side) => 2 * (side * rounds.length + round));
      for (const cell of directed ? [hearer, sender + 1] : [hearer, hearer + 1, sender, sender + 1])
        table[cell] = gains[at];
    }
  }
  return table;
}
