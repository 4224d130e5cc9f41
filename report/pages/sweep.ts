/** The page that `sweep --report` writes. */
import type { Baseline } from "../../sim/sweep/baselines.ts";
import type { Setting } from "../../sim/sweep/settings.ts";
import type { Figures, Row, Sweep } from "../../sim/sweep/summary.ts";
import { html, type Markup } from "../html.ts";
import type { Axis } from "../plots/axis.ts";
import { SERIES_COLORS } from "../plots/colors.ts";
import type { Point, Series } from "../plots/description.ts";
import { plotFigure } from "../plots/plot.ts";
import { countsSockets, firstNotes, sweepTable, sweepVerdict, TABLE_NOTE } from "../sweep-table.ts";
import { notice, panel, table, verdictPage } from "./page.ts";

/** The first of these with more than one value runs along x. */
const ALONG = {
  bits: { label: "bits", whole: true },
  q: { label: "q", log: true },
  epsilon: { label: "ε asked for", log: true },
  step: { label: "step" },
  momentum: { label: "momentum" },
  agents: { label: "agents", log: true },
  loss: { label: "loss" },
} satisfies { [Name in keyof Setting]: Axis };
type Along = keyof typeof ALONG;

const MOST_POINTS = 200;

interface Bytes {
  figure: "socketBytes" | "mqttBytes";
  note: string;
}

const ON_SOCKETS: Bytes = {
  figure: "socketBytes",
  note: "All that passes the boards' sockets, in both directions.",
};
const PUBLISHED: Bytes = { figure: "mqttBytes", note: "The MQTT packets that boards publish to each other." };

/** Rows that differ only along x. */
interface Curve {
  label: string;
  rows: Row[];
}

function curvesOf({ grid }: Sweep, rows: Row[], along?: Along): Curve[] {
  const curves = new Map<string, Row[]>();
  for (const row of rows) {
    const label = Object.entries(row.setting)
      .filter(([name]) => name !== along && (grid[name as keyof Setting]?.length ?? 0) > 1)
      .map(([name, value]) => (typeof value === "string" ? value : `${name} ${value}`))
      .join(", ");
    if (!curves.get(label)?.push(row)) curves.set(label, [row]);
  }
  const place = ({ setting }: Row): number => (along && setting[along]) ?? 0;
  return Array.from(curves, ([label, own]) => ({
    label,
    rows: own
      .sort((one, other) => place(one) - place(other))
      .filter((_, i) => i % Math.ceil(own.length / MOST_POINTS) === 0),
  }));
}

type Reading = (row: Row) => number | null | undefined;

function seriesOf(curves: Curve[], x: Reading, y: keyof Figures): Series[] {
  return curves.map(({ label, rows }, color) => ({
    label: label || "median",
    unlisted: curves.length === 1,
    color,
    points: rows.map((row): Point => [x(row) ?? Number.NaN, row[y] ?? Number.NaN]),
  }));
}

function plotPanel(title: string, note: string, x: Axis, y: string, series: Series[], wide = false): Markup {
  return panel(title, note, plotFigure({ title, x, y: { label: y, log: true }, series }), wide);
}

function errorPanel(curves: Curve[], title: string, axis: Axis, x: Reading): Markup {
  const styled = (y: keyof Figures, name: string, style: Partial<Series>): Series[] =>
    seriesOf(curves, x, y).map((series) => ({
      ...series,
      ...style,
      ...(curves.length === 1 ? { label: name, unlisted: false } : { unlisted: y !== "medianError" }),
    }));
  return plotPanel(title, "Lines are the median, rings the worst, and dashes the bound ε.", axis, "error", [
    ...styled("medianError", "median", { widthPx: 2.2 }),
    ...styled("worstError", "worst", { shape: "rings" }),
    ...styled("epsilon", "ε", { dashed: true }),
  ]);
}

function panelsAlong(curves: Curve[], along: Along, spent: Bytes): Markup[] {
  const axis = ALONG[along];
  const x: Reading = (row) => row.setting[along];
  const cost = (title: string, note: string, y: keyof Figures, label: string): Markup =>
    plotPanel(title, note, axis, label, seriesOf(curves, x, y));
  return [
    errorPanel(curves, `Error against ${axis.label}`, axis, x),
    cost("Rounds", "Until the fleet falls silent.", "rounds", "rounds"),
    cost("Gradient bits", "Per link and direction, repeats included.", "gradientBitsPerLink", "bits"),
    cost("Messages", "Between all agents.", "messages", "messages"),
    cost("Bytes on the wire", spent.note, spent.figure, "bytes"),
  ];
}

/** The sweep's own curves and its baselines', each under the name of its protocol. */
function rivalsOf(sweep: Sweep, along?: Along): Curve[] {
  const own = sweep.baselines[0].name === "version 1" ? "version 2" : "version 1";
  const all = [{ name: own, rows: sweep.rows }, ...sweep.baselines];
  return all.flatMap(({ name, rows }) =>
    curvesOf(sweep, rows, along)
      .slice(0, SERIES_COLORS / all.length)
      .map((curve) => ({ ...curve, label: curve.label ? `${name}, ${curve.label}` : name })),
  );
}

function rivalsPanel(rivals: Curve[], title: string, axis: Axis, x: Reading): Markup {
  // In bits, the paper's law is often version 1, which must show through it.
  const lines = seriesOf(rivals, x, "medianError").map((line) => ({
    ...line,
    dashed: line.label.startsWith("the paper's law" satisfies Baseline),
  }));
  const dots = lines
    .map(
      (line): Series => ({ ...line, shape: line.dashed ? "rings" : "dots", dashed: false, unlisted: true }),
    )
    .reverse();
  const note = "Medians of the runs that settled. Lower and further left is better.";
  return plotPanel(title, note, axis, "error", [...lines, ...dots]);
}

export function sweepPage(sweep: Sweep): string {
  const along = (Object.keys(ALONG) as Along[]).find((name) => (sweep.grid[name]?.length ?? 0) > 1);
  const all = curvesOf(sweep, sweep.rows, along);
  const curves = all.slice(0, SERIES_COLORS);
  const spent = countsSockets(sweep) ? ON_SOCKETS : PUBLISHED;
  const against = (title: string, label: string, figure: keyof Figures): Markup => {
    const x: Reading = (row) => row[figure];
    return sweep.baselines.length > 0
      ? rivalsPanel(rivalsOf(sweep, along), title, { label, log: true }, x)
      : errorPanel(curves, title, { label, log: true }, x);
  };
  const tableOf = (title: string, note: string, rows: Row[]): Markup =>
    panel(
      title,
      note,
      table(sweepTable(sweep, 500, rows), () => true),
      true,
    );
  const panels = [
    against("Error against bytes spent", "bytes until the fleet falls silent", spent.figure),
    against("Error against bits spent", "gradient bits per link and direction", "gradientBitsPerLink"),
    ...(along ? panelsAlong(curves, along, spent) : []),
    tableOf("Settings", TABLE_NOTE, sweep.rows),
    ...sweep.baselines.map(({ name, rows }) => tableOf(`Under ${name}`, "The same fleets and seeds.", rows)),
  ];
  return verdictPage(
    sweep.title,
    sweepVerdict(sweep),
    firstNotes(sweep),
    html`${all.length > curves.length && notice("warn", "Plots", `They show the first ${curves.length} of ${all.length} curves.`)}
      <div class="panels">${panels}</div>`,
  );
}
