/** The named graphs. Each calls `link` once per link, and knows its spectrum where that has a closed form. */

import type { Topology } from "../../scenario/scenario.ts";
import { Random } from "../numerics/random.ts";

/** The least nonzero and the greatest eigenvalue of a graph's Laplacian. */
export interface Spectrum {
  lambda2: number;
  lambdaN: number;
}

interface TopologyKind {
  connect(count: number, link: (from: number, to: number) => void): void;
  /** For at least three agents. */
  spectrum?(count: number): Spectrum;
}

/** 2 − 2·cos(angle), without the loss of digits near zero. */
const chord = (angle: number): number => 4 * Math.sin(angle / 2) ** 2;

const line: TopologyKind = {
  connect(count, link) {
    for (let i = 1; i < count; i++) link(i - 1, i);
  },
  spectrum: (count) => ({ lambda2: chord(Math.PI / count), lambdaN: chord(Math.PI - Math.PI / count) }),
};

const ring: TopologyKind = {
  connect(count, link) {
    line.connect(count, link);
    if (count > 2) link(count - 1, 0);
  },
  spectrum: (count) => ({
    lambda2: chord((2 * Math.PI) / count),
    lambdaN: chord((2 * Math.PI * Math.floor(count / 2)) / count),
  }),
};

const star: TopologyKind = {
  connect(count, link) {
    for (let i = 1; i < count; i++) link(0, i);
  },
  spectrum: (count) => ({ lambda2: 1, lambdaN: count }),
};

const complete: TopologyKind = {
  connect(count, link) {
    for (let i = 0; i < count; i++) for (let j = i + 1; j < count; j++) link(i, j);
  },
  spectrum: (count) => ({ lambda2: count, lambdaN: count }),
};

const grid: TopologyKind = {
  connect(count, link) {
    const width = Math.ceil(Math.sqrt(count));
    for (let i = 1; i < count; i++) {
      if (i % width > 0) link(i - 1, i);
      if (i >= width) link(i - width, i);
    }
  },
};

/** A ring and a shuffled ring: at most four neighbors each. It depends on the count alone, never on a seed. */
const expander: TopologyKind = {
  connect(count, link) {
    if (count <= 5) {
      complete.connect(count, link);
      return;
    }
    ring.connect(count, link);
    const order = new Random(count).order(count);
    for (let i = 0; i < count; i++) {
      const [from, to] = [order[i], order[(i + 1) % count]];
      const apart = Math.abs(from - to);
      if (apart > 1 && apart < count - 1) link(from, to);
    }
  },
};

export const topologies: Record<Topology, TopologyKind> = { ring, line, star, grid, complete, expander };
