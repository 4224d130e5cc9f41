/** Who hears whom, in memory proportional to the links. */

import { InputError } from "../../scenario/input-error.ts";
import type { FieldPath, LoadedScenario, Topology } from "../../scenario/scenario.ts";
import { largest } from "../numerics/aggregates.ts";
import type { Adjacency } from "./links.ts";
import { type Link, linkReader } from "./links.ts";
import { checkBalanced, type Schedule, unionOf } from "./schedule.ts";
import { topologies } from "./topologies.ts";

const MOST_LINKS = 10_000_000;

export interface Graph extends Adjacency {
  topology?: Topology;
  firstEnd: Int32Array;
  neighbor: Int32Array;
  opposite: Int32Array;
  weight: Float64Array;
  /** For a directed or changing graph, of which this is then the union. */
  schedule?: Schedule;
}

type Connect = (link: (from: number, to: number, weight?: number) => void) => void;

function assemble(count: number, connect: Connect, where: () => string): Graph {
  const firstEnd = new Int32Array(count + 1);
  let links = 0;
  connect((from, to) => {
    if (++links > MOST_LINKS) {
      throw new InputError(
        `${where()}: this network has over ${MOST_LINKS} links. Use the expander topology.`,
      );
    }
    firstEnd[from + 1]++;
    firstEnd[to + 1]++;
  });
  for (let i = 0; i < count; i++) firstEnd[i + 1] += firstEnd[i];
  const neighbor = new Int32Array(2 * links);
  const opposite = new Int32Array(2 * links);
  const weight = new Float64Array(2 * links);
  const next = firstEnd.slice();
  connect((from, to, linkWeight = 1) => {
    const [here, there] = [next[from]++, next[to]++];
    [neighbor[here], opposite[here], weight[here]] = [to, there, linkWeight];
    [neighbor[there], opposite[there], weight[there]] = [from, here, linkWeight];
  });
  return { firstEnd, neighbor, opposite, weight };
}

function listed(links: Link[]): Connect {
  return (link) => {
    for (const [from, to, weight] of links) link(from, to, weight);
  };
}

/** Links from one agent to each other, by way of those that pass the test; −1 where there is no way. */
export function distancesFrom(
  graph: Graph,
  origin: number,
  passes = (_: number): boolean => true,
): Int32Array {
  const distance = new Int32Array(graph.firstEnd.length - 1).fill(-1);
  const queue = new Int32Array(distance.length).fill(origin);
  distance[origin] = 0;
  for (let next = 0, queued = 1; next < queued; next++) {
    const i = queue[next];
    for (let end = graph.firstEnd[i]; end < graph.firstEnd[i + 1]; end++) {
      const j = graph.neighbor[end];
      if (distance[j] < 0 && passes(j)) {
        distance[j] = distance[i] + 1;
        queue[queued++] = j;
      }
    }
  }
  return distance;
}

/** Up to this many agents, a search from each is quick. */
const SEARCHED_UP_TO = 256;

/** The most links between any two agents; for a large graph, at most twice that. */
export function diameterOf(graph: Graph): number {
  const count = graph.firstEnd.length - 1;
  const furthestFrom = (origin: number): number => largest(distancesFrom(graph, origin), 0);
  if (count > SEARCHED_UP_TO) return Math.min(count - 1, 2 * furthestFrom(0));
  return largest(Array.from({ length: count }, (_, i) => furthestFrom(i)));
}

export function neighborsOf(graph: Adjacency, index: number): number[] {
  const neighbors: number[] = [];
  for (let end = graph.firstEnd[index]; end < graph.firstEnd[index + 1]; end++)
    neighbors.push(graph.neighbor[end]);
  return neighbors;
}

/** The place, among the neighbor's links, of the link that is at `place` among this agent's. */
export function oppositePlace(graph: Adjacency, index: number, place: number): number {
  const end = graph.firstEnd[index] + place;
  return graph.opposite[end] - graph.firstEnd[graph.neighbor[end]];
}

function linksOfTopology(count: number, topology: Topology): Link[] {
  const links: Link[] = [];
  topologies[topology].connect(count, (from, to) => links.push([from, to, 1]));
  return links;
}

export function graphOf(loaded: LoadedScenario): Graph {
  const { agents, network = {} } = loaded.scenario;
  const { links, schedule, directed = false } = network;
  const where = (): string => loaded.locate(["network"]);
  if ([network.topology, links, schedule].filter(Boolean).length > 1)
    throw new InputError(`${where()}: give only one of a topology, links and a schedule.`);
  if (!links && !schedule && !directed) {
    const topology = network.topology ?? "expander";
    return {
      topology,
      ...assemble(agents.length, (link) => topologies[topology].connect(agents.length, link), where),
    };
  }
  if (!links && !schedule && network.topology !== "ring")
    throw new InputError(`${where()}: a directed graph needs links, a schedule or the ring topology.`);

  const path: FieldPath = ["network", schedule ? "schedule" : links ? "links" : "topology"];
  const pathOf = (round: number): FieldPath => (schedule ? [...path, round] : path);
  const read = linkReader(loaded);
  const rounds = (schedule ?? [links]).map((list, round) =>
    list ? read(list, pathOf(round)) : linksOfTopology(agents.length, "ring"),
  );
  if (directed) for (const [round, list] of rounds.entries()) checkBalanced(loaded, list, pathOf(round));
  const scheduled = directed || rounds.length > 1;
  const graph = assemble(
    agents.length,
    listed(scheduled ? unionOf({ directed, rounds }, agents.length, where()) : rounds[0]),
    where,
  );
  const stranded = distancesFrom(graph, 0).indexOf(-1);
  if (stranded >= 0) {
    throw new InputError(
      `${loaded.locate(path)}: the graph is disconnected: no links lead from "${agents[0].id}" to ` +
        `"${agents[stranded].id}"${schedule ? ", even over the whole schedule" : ""}. Add a link between their groups.`,
    );
  }
  return scheduled ? { ...graph, schedule: { directed, rounds } } : graph;
}
