/**
 * How often a new version 1 board tells a new depth; see "Booting" in docs/wire-v1.md.
 *
 * Boards start one after another, so all wait for the last. A depth is 1 more than the least of the neighbors', which
 * makes it the length of a walk from that board. Until walks of both parities have reached a board, its depth rises
 * by two at a time. On a ring, a line or a grid, that spares over a third of the statuses.
 */
import type { Graph } from "../../plan/graph/graph.ts";

/** At 2·i, the shortest walk of even length from the last board to board i; at 2·i + 1, of odd length. At most `most`. */
function shortestWalks({ firstEnd, neighbor }: Graph, most: number): Int32Array {
  const lengths = new Int32Array(2 * (firstEnd.length - 1)).fill(most);
  const queue = new Int32Array(lengths.length);
  queue[0] = lengths.length - 2;
  lengths[queue[0]] = 0;
  for (let next = 0, queued = 1; next < queued; next++) {
    const [from, length] = [queue[next] >> 1, lengths[queue[next]] + 1];
    for (let end = firstEnd[from]; end < firstEnd[from + 1]; end++) {
      const at = 2 * neighbor[end] + (length % 2);
      if (length >= lengths[at]) continue;
      lengths[at] = length;
      queue[queued++] = at;
    }
  }
  return lengths;
}

/** For each board, the depths from 1 to `hops` that it does not skip. */
export function depthsTold(graph: Graph, hops: number): (index: number) => number {
  const lengths = shortestWalks(graph, hops + 1);
  return (index) => hops - Math.floor(Math.abs(lengths[2 * index] - lengths[2 * index + 1]) / 2);
}
