/** What a plot shows, apart from how it is drawn. */
import type { Axis } from "./axis.ts";
import type { Color } from "./colors.ts";

export type Point = [x: number, y: number];

export interface Series {
  label: string;
  /** A value that is not finite leaves a gap. */
  points: Point[];
  /** A line unless given. A step holds its value after its point, or before it. An area is the latter, filled. */
  shape?: "line" | "step-after" | "step-before" | "area" | "dots" | "rings";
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
  /** Stands for the label where the labels do not fit. */
  brief?: string;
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
  /** Draws the bands faint and unnamed, as where a plot nearby names them. */
  quietBands?: boolean;
}
