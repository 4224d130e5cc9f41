/** The page that `--report` writes for several resources. */

import type { ResourcesResult } from "../../grade/resources/result.ts";
import type { Graph } from "../../plan/graph/graph.ts";
import type { History } from "../../sim/history.ts";
import { html, type Markup } from "../html.ts";
import { figure } from "../numbers.ts";
import { graphView } from "../plots/graph-view.ts";
import { plotFigure } from "../plots/plot.ts";
import { errorPlot, sharesPlot } from "../plots/run-plots.ts";
import {
  resourceCells,
  resourcesFindingsOf,
  resourcesVerdictOf,
  resourceView,
  setpointCells,
} from "../resources-findings.ts";
import { shortened } from "../text.ts";
import { findingList, panel, table, verdictPage } from "./page.ts";

export interface ResourcesPageInput {
  title: string;
  result: ResourcesResult;
  /** One for each resource. */
  histories: History[];
  graph: Graph;
}

const MOST_ROWS = 300;

function plotPanels(result: ResourcesResult, histories: History[]): Markup[] {
  const shares = result.resources.map(({ id }, r) => {
    const plot = sharesPlot(resourceView(result, r), histories[r]);
    const note = `${plot.note} Shares may cross a limit; setpoints may not.`;
    return { ...plot, title: `Shares of ${shortened(id, 40)}`, note };
  });
  return [...shares, errorPlot(resourceView(result, 0), histories[0])].map((plot) =>
    panel(plot.title, plot.note, plotFigure(plot)),
  );
}

export function resourcesPage({ title, result, histories, graph }: ResourcesPageInput): string {
  const { svg, caption } = graphView(graph, (i) => {
    const { id, setpoint } = result.agents[i];
    return { id, color: 0, detail: setpoint.map((amount) => figure(Number(amount))).join(", ") };
  });
  const resources = table(resourceCells(result), (column) => column > 0);
  const setpoints = table(setpointCells(result, MOST_ROWS), (column) => column > 1);
  const mapped = result.agents.some((agent) => agent.mapped);
  return verdictPage(
    title,
    resourcesVerdictOf(result),
    result,
    html`${findingList(resourcesFindingsOf(result))}
      <div class="panels">${panel("Resources", "Each has its own total and its own price.", resources, true)}
      ${plotPanels(result, histories)}${panel("Graph", caption, html`<figure>${svg}</figure>`)}
      ${panel("Setpoints", `Rounded.${mapped ? " y1, y2, … follow the columns of an agent's coefficients." : ""}`, setpoints)}</div>`,
  );
}
