/** The page that `track --report` writes. */

import type { TableClock } from "../../scenario/scenario.ts";
import type { Track } from "../../sim/track/track.ts";
import { html, type Markup } from "../html.ts";
import type { Plot, Point, Series } from "../plots/description.ts";
import { plotFigure } from "../plots/plot.ts";
import { titled } from "../plots/run-plots.ts";
import { timeAxis, timeUnitAt } from "../plots/time-axis.ts";
import { withNotesOn } from "../table-clock.ts";
import { shortened } from "../text.ts";
import { FIXED, TRACK_NOTE, trackTable, trackVerdict } from "../track-table.ts";
import { panel, table, verdictPage } from "./page.ts";

const MOST_POINTS = 600;

const plotPanel = (plot: Plot, note: string, wide: boolean): Markup =>
  panel(plot.title, note, plotFigure(plot), wide);

function dayPanels({ timesMs, budgets, fixed, watched, unit }: Track, clock?: TableClock): Markup[] {
  const time = timeUnitAt(timesMs[timesMs.length - 1]);
  const x = timeAxis(time, clock);
  const stride = Math.ceil(timesMs.length / MOST_POINTS);
  /** Of several periods that share a point, the highest is drawn. */
  const over = (values: number[]): Point[] =>
    timesMs.flatMap((ms, at): Point[] =>
      at % stride ? [] : [[ms / time.ms, Math.max(...values.slice(at, at + stride))]],
    );
  const lines = budgets.map(
    ({ name, errors }, color): Series => ({
      label: name,
      points: over(errors),
      color,
      widthPx: 1.2,
    }),
  );
  const errors: Plot = {
    title: "Distance from the moving optimum",
    x,
    y: { label: titled("error", unit), log: true },
    series: [{ label: FIXED, points: over(fixed.errors), color: "muted", widthPx: 1.2 }, ...lines],
    heightPx: 280,
  };
  const [{ name, setpoints }] = budgets;
  const one: Plot = {
    title: `What ${shortened(watched.id, 32)} got`,
    x,
    y: { label: titled("share", unit) },
    series: [
      { label: "optimum", points: over(watched.optima), shape: "step-after", color: "halo", widthPx: 5 },
      { label: name, points: over(setpoints), shape: "step-after", color: 0, widthPx: 1.2 },
    ],
  };
  return [
    plotPanel(errors, "Just before each change, for each count of gradient bits in a frame.", true),
    plotPanel(one, "The agent whose optimum moves most, at the lowest budget.", true),
  ];
}

function budgetPanel({ budgets, fixed, unit }: Track): Markup {
  const against = (field: "meanError" | "worstError"): Point[] =>
    budgets.slice(0, -1).map((budget) => [budget.bits, budget[field]]);
  const plot: Plot = {
    title: "Error against bits",
    x: { label: "gradient bits in a frame", whole: true },
    y: { label: titled("error", unit), log: true },
    series: [
      { label: "mean", points: against("meanError"), color: 0, widthPx: 2.2 },
      { label: "worst before a change", points: against("worstError"), shape: "rings", color: 0 },
    ],
    rules: [{ y: fixed.meanError, label: FIXED }],
  };
  return plotPanel(plot, "Where the mean levels off, the time to follow a change makes the error.", true);
}

export function trackPage(title: string, track: Track, clock?: TableClock): string {
  const rows = table(trackTable(track), () => true);
  return verdictPage(
    title,
    trackVerdict(track, clock),
    withNotesOn(clock, track),
    html`<div class="panels">${panel("Budgets", TRACK_NOTE, rows, true)}${dayPanels(track, clock)}${budgetPanel(track)}</div>`,
  );
}
