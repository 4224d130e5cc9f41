/** One description of a plot, drawn either into a page or as an .svg file. Neither needs a script. */
import { type Axis, type Scale, scaleOf } from "./axis.ts";
import { type Color, tint } from "./colors.ts";
import { html, type Markup } from "./html.ts";
import { CHARACTER_PX, FONT, type Key, legendList, legendRows, ROW_PX } from "./legend.ts";
import { shortened, widthOf } from "./text.ts";

export type Point = [x: number, y: number];

export interface Series {
  label: string;
  /** A value that is not finite leaves a gap. */
  points: Point[];
  /** A line unless given. A step holds its value after its point, or before it. */
  shape?: "line" | "step-after" | "step-before" | "dots" | "rings";
  /** By default, that of its place among the series. */
  color?: Color;
  dashed?: boolean;
  widthPx?: number;
  /** Leaves it out of the legend; it still shows its label under the pointer. */
  unlisted?: boolean;
}

/** A level to compare with, across the whole plot. */
export interface Rule {
  y: number;
  label: string;
}

/** A span of x. The legend lists kinds; labels stand above the plot if they are few enough to read. */
export interface Band {
  from: number;
  to: number;
  label: string;
  kind: string;
  color: Color;
}

export interface Plot {
  /** For screen readers; it is not drawn. */
  title: string;
  x: Axis;
  y: Axis;
  series: Series[];
  rules?: Rule[];
  bands?: Band[];
  /** Of the area inside the axes. */
  heightPx?: number;
  /** Names the bands in the legend alone, as where a plot nearby labels them. */
  quietBands?: boolean;
}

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

const RIGHT_PX = 16;
const BOTTOM_PX = 40;
const LANE_PX = 15;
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
    if (last && shape === "step-before" && y !== last[1]) lineTo(last[0], y);
    lineTo(x, y);
  }
  return moves.join("");
}

function markOf({ shape, points, dashed }: Series): Key["mark"] {
  if (shape === "rings") return "ring";
  if (shape === "dots" || points.filter(isFinitePoint).length === 1) return "dot";
  return dashed ? "dashes" : "line";
}

function drawSeries(series: Series, place: number, area: Area): Markup {
  const mark = markOf(series);
  const paint = mark === "dot" ? html`fill="currentColor"` : html`fill="none" stroke="currentColor"`;
  const dot = ([x, y]: Point): Markup =>
    html`<circle cx="${percent(area.x.place(x))}" cy="${heightOf(area, y)}" r="3.5"/>`;
  const drawn =
    mark === "dot" || mark === "ring"
      ? series.points.filter(isFinitePoint).map(dot)
      : html`<svg width="100%" height="${area.heightPx}" viewBox="0 0 ${area.pathWidth} ${area.heightPx}"
          preserveAspectRatio="none" overflow="visible"><path d="${pathOf(series, area)}"
          vector-effect="non-scaling-stroke"${series.dashed && html` stroke-dasharray="6 4"`}/></svg>`;
  return html`<g ${tint(series.color ?? place)} ${paint} stroke-width="${series.widthPx ?? 1.6}"
    stroke-linejoin="round"><title>${shortened(series.label, 80)}</title>${drawn}</g>`;
}

function drawAxes(plot: Plot, area: Area): Markup {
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

function drawBand({ from, to, label, color }: Band, area: Area): Markup {
  const [left, right] = [area.x.place(from), area.x.place(to)];
  // The edge keeps an instant, or a very short span, in sight.
  return html`<g ${tint(color)}><title>${shortened(label, 200)}</title>
    <rect x="${percent(left)}" width="${percent(Math.max(0, right - left))}" height="${area.heightPx}"
    fill="currentColor" opacity=".13"/><line x1="${percent(left)}" x2="${percent(left)}" y2="${area.heightPx}"
    stroke="currentColor" opacity=".5"/></g>`;
}

/** Each label takes the lowest lane in which it meets no other, even at the narrowest width. */
function bandLabels(bands: Band[], area: Area): { markup: Markup[]; lanes: number } {
  const laneEnds: number[] = [];
  const columns = Math.min(40, Math.floor(area.narrowestPx / CHARACTER_PX));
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
      const free = laneEnds.findIndex((end) => end < Math.min(start, left));
      const lane = free < 0 ? laneEnds.length : free;
      laneEnds[lane] = Math.max(start + length, right);
      const y = -3 - lane * (LANE_PX + 3);
      return html`<g ${tint(color)}><text x="${percent(x)}" y="${y - 4}" text-anchor="${anchor}"
        font-size="11" fill="currentColor">${text}</text><line x1="${percent(left)}" x2="${percent(right)}"
        y1="${y}" y2="${y}" stroke="currentColor" stroke-width="2" stroke-linecap="square"/></g>`;
    });
  return laneEnds.length > MOST_LANES ? { markup: [], lanes: 0 } : { markup, lanes: laneEnds.length };
}

function drawRule({ y, label }: Rule, area: Area): Markup {
  const at = heightOf(area, y);
  const place = html`x="6" y="${tenth(at < 18 ? at + 15 : at - 6)}"`;
  return html`<line x2="100%" y1="${at}" y2="${at}" ${tint("ink")} stroke="currentColor" stroke-dasharray="6 4"/>
    <text ${place} ${tint("ink")} fill="currentColor">${shortened(label, 40)}</text>`;
}

function keysOf({ series, bands = [] }: Plot): Key[] {
  const kinds = new Map(bands.map(({ kind, color }) => [kind, color]));
  return [
    ...series.flatMap((one, i): Key[] =>
      one.unlisted ? [] : [{ label: one.label, color: one.color ?? i, mark: markOf(one) }],
    ),
    ...Array.from(kinds, ([label, color]): Key => ({ label, color, mark: "band" })),
  ];
}

/** Draws with the origin at the area's top left; labels spill into the margins that it returns. */
function draw(plot: Plot, narrowestPx: number, stretches: boolean) {
  const { series, bands = [], heightPx = 240 } = plot;
  const rules = (plot.rules ?? []).filter((rule) => Number.isFinite(rule.y));
  const points = series.flatMap((one) => one.points);
  const xs = [...points.map(([x]) => x), ...bands.flatMap(({ from, to }) => [from, to])];
  const y = scaleOf(plot.y, [...points.map(([, y]) => y), ...rules.map((rule) => rule.y)], 0.06);
  const leftPx = 10 + CHARACTER_PX * Math.max(4, ...y.ticks.map(({ label }) => label.length));
  const widthPx = narrowestPx - leftPx - RIGHT_PX;
  const area = {
    x: scaleOf(plot.x, xs, 0),
    y,
    heightPx,
    pathWidth: stretches ? 1000 : widthPx,
    narrowestPx: widthPx,
  };
  const labels = bandLabels(plot.quietBands ? [] : bands, area);
  const topPx = 24 + labels.lanes * (LANE_PX + 3);
  const markup = html`<text x="${-leftPx}" y="${12 - topPx}" ${tint("muted")}
    fill="currentColor">${shortened(plot.y.label, 40)}</text>${drawAxes(plot, area)}
    ${bands.map((band) => drawBand(band, area))}${labels.markup}
    ${series.map((one, i) => drawSeries(one, i, area))}${rules.map((rule) => drawRule(rule, area))}`;
  return { markup, leftPx, topPx, widthPx, heightPx };
}

/** For a page: as wide as its place there, down to a phone's width. */
export function plotFigure(plot: Plot): Markup {
  const { markup, leftPx, topPx, heightPx } = draw(plot, 328, true);
  return html`<figure><div style="padding:${topPx}px ${RIGHT_PX}px ${BOTTOM_PX}px ${leftPx}px">
    <svg class="drawing" role="img" aria-label="${plot.title}" width="100%" height="${heightPx}" ${FONT}>${markup}</svg>
    </div>${legendList(keysOf(plot))}</figure>`;
}

/** The text of an .svg file. It has a white ground of its own, so it reads on any page. */
export function plotSvg(plot: Plot, fullWidthPx = 720): string {
  const edgePx = 12;
  const { markup, leftPx, topPx, widthPx, heightPx } = draw(plot, fullWidthPx - 2 * edgePx, false);
  const legend = legendRows(keysOf(plot), widthPx);
  const legendPx = edgePx + topPx + heightPx + BOTTOM_PX + ROW_PX / 3;
  const fullHeightPx = legendPx + legend.heightPx + edgePx;
  return html`<svg xmlns="http://www.w3.org/2000/svg" role="img" width="${fullWidthPx}" height="${fullHeightPx}"
    viewBox="0 0 ${fullWidthPx} ${fullHeightPx}" ${FONT}><title>${plot.title}</title>
    <rect width="100%" height="100%" ${tint("paper")} fill="currentColor"/>
    <svg x="${edgePx + leftPx}" y="${edgePx + topPx}" width="${widthPx}" height="${heightPx}" overflow="visible">${markup}</svg>
    <g transform="translate(${edgePx + leftPx} ${legendPx})">${legend.markup}</g></svg>\n`.source;
}
