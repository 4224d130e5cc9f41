/** The parts of a plot as SVG: series, axes, bands and rules. */

import { html, type Markup } from "../html.ts";
import { shortened, widthOf } from "../text.ts";
import type { Scale } from "./axis.ts";
import { tint } from "./colors.ts";
import type { Band, Plot, Point, Rule, Series } from "./description.ts";
import { CHARACTER_PX, type Key } from "./legend.ts";

/** The area inside the axes. Lengths along x are percentages of it, so in a page it stretches and text does not. */
interface Area {
  x: Scale;
  y: Scale;
  heightPx: number;
  /** Paths have no percentages: they are drawn this wide, and stretched. */
  pathWidth: number;
  /** The least width at which it will be shown. */
  narrowestPx: number;
}

export const LANE_PX = 18;
const MOST_LANES = 6;

const tenth = (value: number): number => Math.round(value * 10) / 10;
const percent = (part: number): string => `${Math.round(part * 1e4) / 100}%`;
const heightOf = (area: Area, y: number): number => tenth((1 - area.y.place(y)) * area.heightPx);
const isFinitePoint = ([x, y]: Point): boolean => Number.isFinite(x) && Number.isFinite(y);

function pathOf({ points, shape }: Series, area: Area): string {
  const moves: string[] = [];
  let last: Point | undefined;
  const lineTo = (x: number, y: number): void => {
    if (!last) moves.push(`M${x} ${y}`);
    else if (y !== last[1]) moves.push(`L${x} ${y}`);
    // A level stretch is one move, however many points lie on it.
    else if (moves.at(-1)?.startsWith("H") && x >= last[0]) moves[moves.length - 1] = `H${x}`;
    else moves.push(`H${x}`);
    last = [x, y];
  };
  for (const point of points) {
    if (!isFinitePoint(point)) {
      last = undefined;
      continue;
    }
    const [x, y] = [tenth(area.x.place(point[0]) * area.pathWidth), heightOf(area, point[1])];
    if (last && shape === "step-after") lineTo(x, last[1]);
    if (last && (shape === "step-before" || shape === "area") && y !== last[1]) lineTo(last[0], y);
    lineTo(x, y);
  }
  if (shape === "area") moves.push(`V${heightOf(area, 0)}H0Z`);
  return moves.join("");
}

export function markOf({ shape, points, dashed }: Series): Key["mark"] {
  if (shape === "area") return "area";
  if (shape === "rings") return "ring";
  if (shape === "dots" || points.filter(isFinitePoint).length === 1) return "dot";
  return dashed ? "dashes" : "line";
}

export function drawSeries(series: Series, place: number, area: Area): Markup {
  const mark = markOf(series);
  const paint =
    mark === "dot" || mark === "area" ? html`fill="currentColor"` : html`fill="none" stroke="currentColor"`;
  const dot = ([x, y]: Point): Markup =>
    html`<circle cx="${percent(area.x.place(x))}" cy="${heightOf(area, y)}" r="${mark === "ring" ? 4.5 : 3.5}"/>`;
  const drawn =
    mark === "dot" || mark === "ring"
      ? series.points.filter(isFinitePoint).map(dot)
      : html`<svg width="100%" height="${area.heightPx}" viewBox="0 0 ${area.pathWidth} ${area.heightPx}"
          preserveAspectRatio="none" overflow="visible"><path d="${pathOf(series, area)}"
          vector-effect="non-scaling-stroke"${series.dashed && html` stroke-dasharray="6 4"`}/></svg>`;
  return html`<g ${tint(series.color ?? place)} ${paint} stroke-width="${series.widthPx ?? 1.6}"
    stroke-linejoin="round"><title>${shortened(series.label, 80)}</title>${drawn}</g>`;
}

export function drawAxes(plot: Plot, area: Area): Markup {
  const { x, y, heightPx } = area;
  const longest = Math.max(...x.ticks.map(({ label }) => label.length));
  const every = Math.ceil((x.ticks.length * (longest + 1) * CHARACTER_PX) / (area.narrowestPx + 60));
  const across = y.ticks.map(({ value, label }) => {
    const at = heightOf(area, value);
    return html`<line x2="100%" y1="${at}" y2="${at}" ${tint("grid")} stroke="currentColor"/>
      <text x="-7" y="${tenth(at + 4)}" text-anchor="end">${label}</text>`;
  });
  const along = x.ticks.map(({ value, label }, i) => {
    const at = percent(x.place(value));
    return html`<line x1="${at}" x2="${at}" y1="${heightPx}" y2="${heightPx + 4}" stroke="currentColor"/>
      ${i % every === 0 && html`<text x="${at}" y="${heightPx + 18}" text-anchor="middle">${label}</text>`}`;
  });
  return html`<g ${tint("muted")} fill="currentColor">${across}${along}
    <line x2="100%" y1="${heightPx}" y2="${heightPx}" stroke="currentColor"/>
    <text x="50%" y="${heightPx + 35}" text-anchor="middle">${shortened(plot.x.label, 40)}</text></g>`;
}

export function drawBand({ from, to, label, color }: Band, area: Area, quiet: boolean): Markup {
  const [left, right] = [area.x.place(from), area.x.place(to)];
  // The edge keeps an instant, or a very short span, in sight.
  return html`<g ${tint(color)}><title>${shortened(label, 200)}</title>
    <rect x="${percent(left)}" width="${percent(Math.max(0, right - left))}" height="${area.heightPx}"
    fill="currentColor" opacity="${quiet ? 0.08 : 0.14}"/><line x1="${percent(left)}" x2="${percent(left)}" y2="${area.heightPx}"
    stroke="currentColor" opacity="${quiet ? 0.25 : 0.5}"/></g>`;
}

/** Each label takes the lowest lane in which it meets no other, even at the narrowest width. */
export function bandLabels(bands: Band[], area: Area): { markup: Markup[]; lanes: number } {
  const laneEnds: number[] = [];
  const columns = Math.min(40, Math.floor(area.narrowestPx / CHARACTER_PX));
  const gap = CHARACTER_PX / 2 / area.narrowestPx;
  const markup = bands
    .toSorted((one, other) => one.from - other.from)
    .map(({ from, to, label, color }) => {
      const text = shortened(label, columns);
      const length = (widthOf(text) * CHARACTER_PX) / area.narrowestPx;
      const [left, right] = [area.x.place(from), area.x.place(to)];
      const [x, anchor, start] =
        left + length <= 1
          ? [left, "start", left]
          : right >= length
            ? [right, "end", right - length]
            : [0.5, "middle", 0.5 - length / 2];
      const free = laneEnds.findIndex((end) => end + gap < Math.min(start, left));
      const lane = free < 0 ? laneEnds.length : free;
      laneEnds[lane] = Math.max(start + length, right);
      const y = -3 - lane * LANE_PX;
      return html`<g ${tint(color)}><text x="${percent(x)}" y="${y - 4}" text-anchor="${anchor}"
        font-size="11" fill="currentColor">${text}</text><line x1="${percent(left)}" x2="${percent(right)}"
        y1="${y}" y2="${y}" stroke="currentColor" stroke-width="2" stroke-linecap="square"/></g>`;
    });
  if (laneEnds.length <= MOST_LANES) return { markup, lanes: laneEnds.length };
  const briefs = bands.flatMap(({ brief, ...band }) => (brief ? { ...band, label: brief } : []));
  return bandLabels(briefs, area);
}

export function drawRule({ y, label }: Rule, area: Area): Markup {
  const at = heightOf(area, y);
  const place = html`x="6" y="${tenth(at < 18 ? at + 15 : at - 6)}"`;
  return html`<line x2="100%" y1="${at}" y2="${at}" ${tint("ink")} stroke="currentColor" stroke-dasharray="6 4"/>
    <text ${place} ${tint("ink")} fill="currentColor">${shortened(label, 40)}</text>`;
}
