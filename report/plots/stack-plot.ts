/** A run with events, as each device's setpoint stacked under the total. */
import type { Result } from "../../grade/result.ts";
import type { TableClock } from "../../scenario/scenario.ts";
import type { History, Stack } from "../../sim/history.ts";
import { duration } from "../numbers.ts";
import { SERIES_COLORS } from "./colors.ts";
import type { Point, Series } from "./description.ts";
import { type RunPlot, timeUnitOf, titled } from "./run-plots.ts";
import { timeAxis } from "./time-axis.ts";

/** The first slice begins at `fromMs`, and x counts `unitMs`. */
export function stackSeries(
  agents: { id: string }[],
  shown: number[],
  stack: Stack,
  fromMs: number,
  unitMs: number,
): Series[] {
  const over = (value: (slice: Stack[number]) => number): Point[] => [
    [fromMs / unitMs, value(stack[0])],
    ...stack.map((slice): Point => [slice.toMs / unitMs, value(slice)]),
  ];
  const layers = shown.map((first, place): Series => {
    const last = (shown[place + 1] ?? agents.length) - 1;
    return {
      label: last > first ? `${agents[first].id} to ${agents[last].id}` : agents[first].id,
      points: over((slice) => slice.layers.slice(0, place + 1).reduce((sum, amount) => sum + amount)),
      shape: "area",
      color: place,
      unlisted: shown.length > SERIES_COLORS,
    };
  });
  const total = over((slice) => slice.total);
  // Each area reaches down to zero, so the highest is drawn first.
  return [
    ...layers.toReversed(),
    { label: "total", points: total, shape: "step-before", color: "ink", dashed: true, widthPx: 1.3 },
  ];
}

/** Undefined where there is nothing to stack, or a setpoint is below zero. */
export function stackPlot(
  { agents, unit }: Result,
  history: History,
  clock?: TableClock,
): RunPlot | undefined {
  const { shown, stack = [] } = history;
  if (stack.length === 0 || stack.some(({ layers }) => layers.some((amount) => amount < 0))) return undefined;
  const time = timeUnitOf(history);
  return {
    title: "Setpoints",
    note: `Who got what, stacked under the total. Each step is the mean of ${duration(stack[0].toMs)}.`,
    x: timeAxis(time, clock),
    y: { label: titled("setpoints", unit), include: [0] },
    heightPx: 300,
    series: stackSeries(agents, shown, stack, 0, time.ms),
  };
}
