/** A plot, drawn either into a page or as an .svg file. Neither needs a script. */

import { html, type Markup } from "../html.ts";
import { shortened } from "../text.ts";
import { scaleOf } from "./axis.ts";
import { tint } from "./colors.ts";
import type { Plot } from "./description.ts";
import { CHARACTER_PX, FONT, type Key, legendList, legendRows, ROW_PX } from "./legend.ts";
import { bandLabels, drawAxes, drawBand, drawRule, drawSeries, LANE_PX, markOf } from "./plot-parts.ts";

const RIGHT_PX = 16;
const BOTTOM_PX = 40;

function keysOf({ series, bands = [], quietBands }: Plot): Key[] {
  const kinds = new Map((quietBands ? [] : bands).map(({ kind, color }) => [kind, color]));
  return [
    ...series.flatMap((one, i): Key[] =>
      one.unlisted ? [] : [{ label: one.label, color: one.color ?? i, mark: markOf(one) }],
    ),
    ...Array.from(kinds, ([label, color]): Key => ({ label, color, mark: "band" })),
  ];
}

/** Draws with the origin at the area's top left; labels spill into the margins that it returns. */
function draw(plot: Plot, narrowestPx: number, stretches: boolean) {
  const { series, bands = [], heightPx = 240, quietBands = false } = plot;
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
  const labels = bandLabels(quietBands ? [] : bands, area);
  const topPx = 28 + labels.lanes * LANE_PX;
  const markup = html`<text x="${-leftPx}" y="${12 - topPx}" ${tint("muted")}
    fill="currentColor">${shortened(plot.y.label, 40)}</text>${drawAxes(plot, area)}
    ${bands.map((band) => drawBand(band, area, quietBands))}${labels.markup}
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
