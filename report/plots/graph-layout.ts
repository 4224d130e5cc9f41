/** Where to draw each agent. The same graph always gets the same layout. */
import type { Topology } from "../../scenario/scenario.ts";
import type { Point } from "./description.ts";

export interface Layout {
  /** In any unit. */
  points: Point[];
  /** Whether agents stand on a circle about the origin, so that labels belong outside it. */
  round: boolean;
}

/** Each agent's neighbors, in a connected graph. */
type Neighbors = number[][];

function onCircle(place: number, count: number, radius = 1): Point {
  const angle = (2 * Math.PI * place) / count;
  return [radius * Math.sin(angle), -radius * Math.cos(angle)];
}

function hopsFrom(neighbors: Neighbors, origin: number): number[] {
  const hops = neighbors.map((_, i): number => (i === origin ? 0 : -1));
  const queue = [origin];
  for (const i of queue) {
    for (const j of neighbors[i].filter((next) => hops[next] < 0)) {
      hops[j] = hops[i] + 1;
      queue.push(j);
    }
  }
  return hops;
}

/** A line, folded to and fro. */
function folded(neighbors: Neighbors, end: number): Point[] {
  const width = Math.max(4, Math.ceil(Math.sqrt(neighbors.length)));
  return hopsFrom(neighbors, end).map((place) => {
    const row = Math.floor(place / width);
    return [row % 2 === 0 ? place % width : width - 1 - (place % width), row * 0.8];
  });
}

/** Moves each agent in turn to where its distances to all others best match its hops (stress majorization). */
function relaxed(neighbors: Neighbors): Point[] {
  const count = neighbors.length;
  const hops = neighbors.map((_, i) => hopsFrom(neighbors, i));
  // Hops from far-apart agents give a start that is already unfolded; the circle parts those that tie.
  const farthest = (from: number[]): number => from.indexOf(Math.max(...from));
  const west = hops[farthest(hops[0])];
  const east = hops[farthest(west)];
  const north = hops[farthest(west.map((hop, i) => Math.min(hop, east[i])))];
  const points = neighbors.map((_, i): Point => {
    const [x, y] = onCircle(i, count, 0.3);
    return [x + (west[i] - east[i]) / 2, y + north[i]];
  });
  for (let pass = 0; pass < 120; pass++) {
    for (const [i, here] of points.entries()) {
      let [x, y, weights] = [0, 0, 0];
      for (let j = 0; j < count; j++) {
        if (j === i) continue;
        const [dx, dy] = [here[0] - points[j][0], here[1] - points[j][1]];
        const stretch = hops[i][j] / (Math.sqrt(dx * dx + dy * dy) || 1);
        const weight = 1 / hops[i][j] ** 2;
        x += weight * (points[j][0] + stretch * dx);
        y += weight * (points[j][1] + stretch * dy);
        weights += weight;
      }
      points[i] = [x / weights, y / weights];
    }
  }
  return points;
}

/** `topology` is given only when all of a named graph is drawn, in its own order. */
export function layoutOf(neighbors: Neighbors, topology?: Topology): Layout {
  const count = neighbors.length;
  const degrees = neighbors.map((list) => list.length);
  const end = degrees.findIndex((degree) => degree <= 1);
  if (end >= 0 && degrees.every((degree) => degree <= 2))
    return { points: folded(neighbors, end), round: false };
  if (topology === "grid") {
    const width = Math.max(...neighbors[0]);
    return { points: neighbors.map((_, i) => [i % width, Math.floor(i / width)]), round: false };
  }
  if (degrees.filter((degree) => degree === 1).length === count - 1) {
    const hub = degrees.indexOf(count - 1);
    const points = neighbors.map(
      (_, i): Point => (i === hub ? [0, 0] : onCircle(i - Number(i > hub), count - 1)),
    );
    return { points, round: true };
  }
  if (topology || degrees.every((degree) => degree === count - 1)) {
    return { points: neighbors.map((_, i) => onCircle(i, count)), round: true };
  }
  return { points: relaxed(neighbors), round: false };
}
