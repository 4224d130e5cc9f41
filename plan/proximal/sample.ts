/** A small fleet that stands for a large one in the planner's trials. */
import { sumOf } from "../../scenario/amounts.ts";
import type { Scenario } from "../../scenario/scenario.ts";
import { groundworkOf } from "../groundwork.ts";
import { Random } from "../numerics/random.ts";
import { type Outset, outsetOf } from "./outset.ts";

/** Agents drawn from all over the fleet, with the total that they start with, on a graph of the same kind. */
export function sampleOf({ loaded, start, graph, changes }: Outset, count: number): Outset {
  const { agents, protocol, channel } = loaded.scenario;
  // One from each stretch, at random, so that a file whose rows repeat in a pattern cannot fool it.
  const random = new Random(count);
  const places = Array.from({ length: count }, (_, i) =>
    Math.floor(((i + random.next()) * agents.length) / count),
  );
  const drawn = [...new Set(places)];
  const total = sumOf(drawn.map((i) => String(start[i]))).toFixed();
  const scenario: Scenario = {
    version: 2,
    total,
    agents: drawn.map((i) => ({ ...agents[i], standby: undefined, start: undefined })),
    network: { topology: graph.topology },
    protocol,
    channel,
    events: changes ? [{ atMs: 0, total }] : undefined,
  };
  return outsetOf(groundworkOf({ ...loaded, scenario }));
}
