/** One of the paper's four plots. */
import type { PaperFigure } from "../../sim/paper-figures.ts";
import { figure } from "../numbers.ts";
import { aligned } from "../terminal/terminal.ts";
import type { Plot } from "./description.ts";

const RESIDUALS = { distance: "‖x − x*‖₂", cost: "F(x) − F(x*)" };

export function paperPlot({ title, residual, runs, bounds }: PaperFigure): Plot {
  return {
    title,
    x: { label: "round", whole: true, include: [0] },
    y: { label: RESIDUALS[residual], log: true },
    series: runs.map(({ label, points }) => ({ label, points, widthPx: 2 })),
    rules: bounds.map(({ label, value }) => ({ y: value, label })),
  };
}

/** Where each run ended. */
export function paperLines({ residual, runs, bounds }: PaperFigure): string[] {
  return aligned([
    ...runs.map(({ label, points }) => [
      label,
      `${RESIDUALS[residual]} = ${figure(points[points.length - 1][1], 3)}`,
    ]),
    ...bounds.map(({ label, value }) => [label, figure(value, 3)]),
  ]);
}
