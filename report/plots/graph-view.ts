/** A picture of who hears whom. Of a large fleet it shows one neighborhood. */
import type { Graph } from "../../plan/graph/graph.ts";
import { html, type Markup } from "../html.ts";
import { counted, figure } from "../numbers.ts";
import { shortened, widthOf } from "../text.ts";
import { type Color, tint } from "./colors.ts";
import type { Point } from "./description.ts";
import { layoutOf } from "./graph-layout.ts";
import { CHARACTER_PX, FONT } from "./legend.ts";

export interface AgentLook {
  id: string;
  color: Color;
  /** Shown under the pointer, after the id. */
  detail: string;
}

const MOST_AGENTS = 300;
const NEIGHBORHOOD = 64;
const MOST_LINKS = 700;
const MOST_LABELS = 30;
const WIDTH_PX = 380;

const endsOf = ({ firstEnd, neighbor }: Graph, i: number): Int32Array =>
  neighbor.subarray(firstEnd[i], firstEnd[i + 1]);

function agentsToDraw(graph: Graph): number[] {
  const count = graph.firstEnd.length - 1;
  if (count <= MOST_AGENTS) return Array.from({ length: count }, (_, i) => i);
  const near = new Set([0]);
  for (const i of near) {
    for (const j of endsOf(graph, i)) if (near.add(j).size === NEIGHBORHOOD) return [...near];
  }
  return [...near];
}

/** The graph in a sentence. */
function describe({ firstEnd, neighbor, topology }: Graph): string {
  const count = firstEnd.length - 1;
  if (count === 1) return "One agent, with no links.";
  let [least, most] = [Infinity, 0];
  for (let i = 0; i < count; i++) {
    least = Math.min(least, firstEnd[i + 1] - firstEnd[i]);
    most = Math.max(most, firstEnd[i + 1] - firstEnd[i]);
  }
  const name = topology ? topology[0].toUpperCase() + topology.slice(1) : "Custom";
  const each = `${least < most ? `${figure(least)} to ` : ""}${counted(most, "neighbor")} each`;
  return `${name}: ${counted(count, "agent")}, ${counted(neighbor.length / 2, "link")}, ${each}.`;
}

/** Scales and centers the points, keeping their proportions. */
function fitted(points: Point[], sidePx: number, topPx: number): { places: Point[]; heightPx: number } {
  const [xs, ys] = [points.map(([x]) => x), points.map(([, y]) => y)];
  const [left, top] = [Math.min(...xs), Math.min(...ys)];
  const [width, height] = [Math.max(...xs) - left, Math.max(...ys) - top];
  const zoom = Math.min((WIDTH_PX - 2 * sidePx) / (width || 1), (320 - 2 * topPx) / (height || 1));
  const place = ([x, y]: Point): Point => [
    Math.round(10 * (WIDTH_PX / 2 + (x - left - width / 2) * zoom)) / 10,
    Math.round(10 * (topPx + (y - top) * zoom)) / 10,
  ];
  return { places: points.map(place), heightPx: Math.ceil(height * zoom + 2 * topPx) };
}

/** `toward` points from the agent to its label, and is of length 1. */
function label(text: string, [x, y]: Point, toward: Point): Markup {
  const anchor = toward[0] > 0.1 ? "start" : toward[0] < -0.1 ? "end" : "middle";
  const place = html`x="${Math.round(x + 12 * toward[0])}" y="${Math.round(y + 4 + 16 * toward[1])}"`;
  return html`<g text-anchor="${anchor}" fill="currentColor"><g ${tint("paper")} stroke="currentColor" stroke-width="4"
    stroke-linejoin="round" aria-hidden="true"><text ${place}>${text}</text></g><text ${place} ${tint("ink")}>${text}</text></g>`;
}

/** `svg.source` is also a whole .svg file. */
export function graphView(
  graph: Graph,
  lookOf: (agent: number) => AgentLook,
): { svg: Markup; caption: string } {
  const agents = agentsToDraw(graph);
  const whole = agents.length === graph.firstEnd.length - 1;
  const placeOf = new Map(agents.map((agent, place) => [agent, place]));
  const neighbors = agents.map((i) =>
    Array.from(
      endsOf(graph, i).filter((j) => placeOf.has(j)),
      (j) => placeOf.get(j) ?? 0,
    ),
  );
  const links = neighbors.flatMap((list, i) => list.filter((j) => j > i).map((j) => [i, j]));
  const every = Math.ceil(links.length / MOST_LINKS);
  const { points, round } = layoutOf(neighbors, whole ? graph.topology : undefined);
  const looks = agents.map(lookOf);
  const names =
    agents.length > MOST_LABELS ? [] : looks.map(({ id }) => shortened(id, agents.length > 16 ? 7 : 10));
  const namePx = CHARACTER_PX * Math.max(0, ...names.map(widthOf));
  const { places, heightPx } = fitted(points, 24 + (round ? namePx : namePx / 2), names.length > 0 ? 28 : 10);
  const radius = agents.length <= MOST_LABELS ? 7 : Math.max(2, Math.min(5, Math.round(380 / agents.length)));
  const path = links.filter((_, i) => i % every === 0).map(([i, j]) => `M${places[i]}L${places[j]}`);
  const dots = looks.map(
    ({ id, color, detail }, i) =>
      html`<circle cx="${places[i][0]}" cy="${places[i][1]}" r="${radius}" ${tint(color)}
        fill="currentColor"><title>${shortened(id, 80)}: ${detail}</title></circle>`,
  );
  const outward = (i: number): Point => (round && Math.hypot(...points[i]) > 0 ? points[i] : [0, 1]);
  const caption = [
    describe(graph),
    whole ? "" : ` Drawn: the ${agents.length} agents nearest ${shortened(looks[0].id, 32)}.`,
    every > 1 ? ` One link in ${every} is drawn.` : "",
  ].join("");
  const svg = html`<svg xmlns="http://www.w3.org/2000/svg" class="network" role="img" aria-label="${caption}"
    viewBox="0 0 ${WIDTH_PX} ${heightPx}" ${FONT}><rect width="100%" height="100%" ${tint("paper")} fill="currentColor"/>
    <path d="${path.join("")}" ${tint("muted")} fill="none" stroke="currentColor"
    stroke-width="${path.length > 250 ? 0.6 : 1.2}" opacity=".55"/>
    ${names.map((name, i) => label(name, places[i], outward(i)))}${dots}</svg>`;
  return { svg, caption };
}
