/** Who hears whom, in memory proportional to the links. */
import { InputError } from "./input-error.ts";
import type { LoadedScenario, ScenarioLink, Topology } from "./scenario.ts";
import { topologies } from "./topologies.ts";

const MOST_LINKS = 10_000_000;

/** Each link has two ends. Agent i's ends are firstEnd[i] to firstEnd[i + 1] − 1. */
export interface Adjacency {
  firstEnd: ArrayLike<number>;
  /** For each end: the agent at the other end, and that agent's end. */
  neighbor: ArrayLike<number>;
  opposite: ArrayLike<number>;
}

export interface Graph extends Adjacency {
  topology?: Topology;
  firstEnd: Int32Array;
  neighbor: Int32Array;
  opposite: Int32Array;
  weight: Float64Array;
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

function listed({ scenario, locate }: LoadedScenario, links: ScenarioLink[]): Connect {
  const indexOf = new Map(scenario.agents.map((agent, index) => [agent.id, index]));
  const seen = new Set<number>();
  const pairs = links.map(([from, to], at) => {
    const refuse = (message: string): never => {
      throw new InputError(`${locate(["network", "links", at])}: ${message}`);
    };
    const [i, j] = [from, to].map((id) => indexOf.get(id) ?? refuse(`no agent has the id "${id}".`));
    if (i === j) refuse(`"${from}" is linked to itself.`);
    const key = Math.min(i, j) * indexOf.size + Math.max(i, j);
    if (seen.has(key)) refuse(`"${from}" and "${to}" are linked twice. A link works both ways.`);
    seen.add(key);
    return [i, j];
  });
  return (link) => {
    for (const [at, [i, j]] of pairs.entries()) link(i, j, links[at][2]);
  };
}

/** Links from one agent to each other, by way of those that pass the test; −1 where there is no way. */
export function distancesFrom(
  graph: Graph,
  origin: number,
  passes = (_: number): boolean => true,
): Int32Array {
  const distance = new Int32Array(graph.firstEnd.length - 1).fill(-1);
  const queue = [origin];
  distance[origin] = 0;
  for (const i of queue) {
    for (const j of neighborsOf(graph, i)) {
      if (distance[j] < 0 && passes(j)) {
        distance[j] = distance[i] + 1;
        queue.push(j);
      }
    }
  }
  return distance;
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

export function graphOf(loaded: LoadedScenario): Graph {
  const { agents, network = {} } = loaded.scenario;
  const where = (): string => loaded.locate(["network"]);
  if (!network.links) {
    const topology = network.topology ?? "expander";
    return {
      topology,
      ...assemble(agents.length, (link) => topologies[topology].connect(agents.length, link), where),
    };
  }
  if (network.topology) throw new InputError(`${where()}: give a topology or links, not both.`);
  const graph = assemble(agents.length, listed(loaded, network.links), where);
  const stranded = distancesFrom(graph, 0).indexOf(-1);
  if (stranded >= 0) {
    throw new InputError(
      `${loaded.locate(["network", "links"])}: the graph is disconnected: no links lead from ` +
        `"${agents[0].id}" to "${agents[stranded].id}". Add a link between their groups.`,
    );
  }
  return graph;
}
