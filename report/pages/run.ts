/** The page that `--report` writes. */

import type { Result } from "../../grade/result.ts";
import type { Graph } from "../../plan/graph/graph.ts";
import type { TableClock } from "../../scenario/scenario.ts";
import type { History, Mark } from "../../sim/history.ts";
import { agentTable } from "../agent-table.ts";
import { outcomeOf, restingAt, usageShown, verdictOf, workingsOf } from "../findings.ts";
import { type Content, html, type Markup } from "../html.ts";
import { figure, fixed, withUnit } from "../numbers.ts";
import type { Color } from "../plots/colors.ts";
import { graphView } from "../plots/graph-view.ts";
import { type Key, legendList, swatch } from "../plots/legend.ts";
import { plotFigure } from "../plots/plot.ts";
import {
  errorPlot,
  hasClock,
  MARK_COLORS,
  marksOf,
  type RunPlot,
  sharesPlot,
  sumPlot,
} from "../plots/run-plots.ts";
import { stackPlot } from "../plots/stack-plot.ts";
import { grainOf, momentText, readingAt, startText, withNotesOn } from "../table-clock.ts";
import { shortened } from "../text.ts";
import { findingList, panel, table, verdictPage } from "./page.ts";

export interface RunPageInput {
  title: string;
  result: Result;
  history: History;
  graph: Graph;
  clock?: TableClock;
}

const MOST_ROWS = 300;
const MOST_MARKS = 40;
const STATES = {
  free: { label: "free to move", color: 0, mark: "dot" },
  max: { label: "at max", color: 1, mark: "dot" },
  min: { label: "at min", color: 11, mark: "dot" },
} satisfies Record<string, Key>;

const plotPanel = (plot: RunPlot, wide = false): Markup =>
  panel(plot.title, plot.note, plotFigure(plot), wide);

function graphPanel(result: Result, graph: Graph): Markup {
  const { agents, unit } = result;
  const { svg, caption } = graphView(graph, (i) => {
    const { id, setpoint } = agents[i];
    return { id, color: STATES[restingAt(result, i) ?? "free"].color, detail: withUnit(setpoint, unit) };
  });
  const keys = agents.some((_, i) => restingAt(result, i)) ? Object.values(STATES) : [];
  return panel("Graph", caption, html`<figure>${svg}${legendList(keys)}</figure>`);
}

function hoursText(ms: number): string {
  const seconds = Math.floor(ms / 1000);
  const twoDigits = (count: number): string => String(Math.floor(count) % 60).padStart(2, "0");
  return `${Math.floor(seconds / 3600)}:${twoDigits(seconds / 60)}:${twoDigits(seconds)}`;
}

/** How the list of marks tells time. An end is given with its start, whose day it need not name again. */
function markTimes(
  marks: Mark[],
  clock?: TableClock,
): { note: string; timeOf(ms: number, sinceMs: number): string } {
  const isLong = marks.some(({ toMs }) => toMs > 600_000);
  if (!clock) {
    const note = `Times are in ${isLong ? "h:mm:ss" : "seconds"} from the start.`;
    return { note, timeOf: isLong ? hoursText : (ms) => fixed(ms / 1000, 1) };
  }
  const readingsMs = marks.flatMap(({ fromMs, toMs }) => [fromMs, toMs].map((ms) => readingAt(clock, ms)));
  const grainMs = grainOf(readingsMs, isLong ? 1000 : 100);
  return {
    note: `Times are on the table's clock, from ${startText(clock)}.`,
    timeOf: (ms, sinceMs) => momentText(clock, ms, grainMs, sinceMs),
  };
}

/** On a phone, a date must not break at its hyphens. */
const unbroken = (time: string): Content =>
  time.includes("-")
    ? time.split(" ").map((word) => html`<span style="white-space:nowrap">${word}</span> `)
    : time;

function marksPanel(marks: Mark[], clock?: TableClock): Markup {
  const { note, timeOf } = markTimes(marks, clock);
  const rows = marks
    .slice(0, MOST_MARKS)
    .map(({ kind, fromMs, toMs, label }, i) => [
      html`${swatch(MARK_COLORS[kind], "band")}${i + 1}. ${shortened(label, 60)}`,
      unbroken(timeOf(fromMs, 0)),
      timeOf(toMs, fromMs) === timeOf(fromMs, fromMs) ? "" : unbroken(timeOf(toMs, fromMs)),
    ]);
  const rest = marks.length > rows.length ? `and ${figure(marks.length - rows.length)} more` : undefined;
  const body = table({ header: ["what", "from", "to"], rows, rest }, (column) => column > 0);
  return panel("Faults and changes", note, body);
}

function agentsPanel(result: Result, { shown }: History): Markup {
  const { header, rows, rest } = agentTable(result, {
    mostRows: MOST_ROWS,
    idColumns: 32,
    limits: !usageShown(result),
  });
  const colors = new Map<number, Color>(shown.map((agent, place) => [agent, place]));
  const named = ([id, ...cells]: string[], agent: number): Content[] => {
    const key = swatch(colors.get(agent) ?? "paper", "line");
    return [html`<span title="${shortened(result.agents[agent].id, 400)}">${key}${id}</span>`, ...cells];
  };
  const body = table(
    { header, rows: rows.map(named), rest: rest && `${rest}; --json lists all.` },
    (column) => column > 0 && column < header.length - 1,
  );
  return panel(
    "Agents",
    `Rounded${result.unit ? `, in ${result.unit}` : ""}. Colors are those of the plots.`,
    body,
    true,
  );
}

function plotPanels(
  result: Result,
  history: History,
  clock?: TableClock,
): { inTime: Markup[]; inRounds: Markup[] } {
  // A site has no rounds in which shares close in on the optimum.
  const rounds = result.site
    ? []
    : [sharesPlot, errorPlot].map((plotOf) => plotPanel(plotOf(result, history, clock)));
  if (!hasClock(history))
    return { inTime: [], inRounds: result.site ? [] : [...rounds, plotPanel(sumPlot(result, history))] };
  // With a clock, that the setpoints stayed under the total is the news, so it comes first.
  const wide = [stackPlot(result, history, clock) ?? [], sumPlot(result, history, clock)].flat();
  return { inTime: wide.map((plot) => plotPanel(plot, true)), inRounds: rounds };
}

export function runPage({ title, result, history, graph, clock }: RunPageInput): string {
  const marks = marksOf(history);
  const { inTime, inRounds } = plotPanels(result, history, clock);
  return verdictPage(
    title,
    verdictOf(result),
    withNotesOn(clock, result),
    html`${findingList(outcomeOf(result, clock))}
      <div class="panels">${inTime}${agentsPanel(result, history)}${inRounds}${graphPanel(result, graph)}
      ${marks.length > 0 && marksPanel(marks, clock)}</div>
      ${findingList(workingsOf(result))}`,
  );
}
