/** The plots of one run, for its page or for .svg files. */
import type { Result } from "../../grade/result.ts";
import type { TableClock } from "../../scenario/scenario.ts";
import type { History, Mark, Sample } from "../../sim/history.ts";
import { figure } from "../numbers.ts";
import { type Color, SERIES_COLORS } from "./colors.ts";
import type { Plot, Point, Series } from "./description.ts";
import { type TimeUnit, timeAxis, timeUnitAt } from "./time-axis.ts";

export interface RunPlot extends Plot {
  /** How to read it. */
  note: string;
}

export const MARK_COLORS: Record<Mark["kind"], Color> = {
  "power cut": 1,
  blackout: "bad",
  partition: 3,
  wipe: 4,
  change: 2,
};

/** More would hide the lines. */
const MOST_CHANGE_BANDS = 30;

export function hasClock({ samples }: History): boolean {
  return samples.some((sample) => sample.ms !== undefined);
}

/** In order of time. A run that was cut short did not see all that was scheduled. */
export function marksOf({ marks, samples }: History): Mark[] {
  const endMs = samples.at(-1)?.ms ?? 0;
  return marks.filter(({ fromMs }) => fromMs <= endMs).sort((one, other) => one.fromMs - other.fromMs);
}

export const timeUnitOf = ({ samples }: History): TimeUnit => timeUnitAt(samples.at(-1)?.ms ?? 0);

const timeOf = (history: History, { ms, round }: Sample): number =>
  ms === undefined ? round : ms / timeUnitOf(history).ms;
export const titled = (name: string, unit?: string): string => (unit ? `${name} (${unit})` : name);

function over(history: History, value: (sample: Sample, i: number) => number): Point[] {
  return history.samples.map((sample, i) => [timeOf(history, sample), value(sample, i)]);
}

/** A dashed line for the continuous-time law, where the history has it. */
function beside(
  history: History,
  value: (at: NonNullable<Sample["continuous"]>) => number,
  look: Partial<Series>,
): Series[] {
  if (!history.samples[0]?.continuous) return [];
  const points = over(history, ({ continuous }) => (continuous ? value(continuous) : Number.NaN));
  return [{ label: "continuous time", points, dashed: true, widthPx: 1.2, color: "ink", ...look }];
}

function timeline(history: History, clock?: TableClock): Pick<Plot, "x" | "bands"> {
  const endMs = history.samples.at(-1)?.ms ?? 0;
  const time = timeUnitOf(history);
  const marks = marksOf(history);
  const isCrowded = marks.filter(({ kind }) => kind === "change").length > MOST_CHANGE_BANDS;
  return {
    x: hasClock(history) ? timeAxis(time, clock) : { label: "round", whole: true, include: [0] },
    bands: marks
      .map(({ kind, fromMs, toMs, label }, i) => ({
        brief: `${i + 1}`,
        from: fromMs / time.ms,
        to: Math.min(toMs, endMs) / time.ms,
        label,
        kind,
        color: MARK_COLORS[kind],
      }))
      .filter(({ kind }) => !(isCrowded && kind === "change")),
  };
}

export function sharesPlot({ agents, unit }: Result, history: History, clock?: TableClock): RunPlot {
  const { shown, samples } = history;
  const many = shown.length > SERIES_COLORS;
  const last = samples.at(-1);
  const lines = shown.map(
    (agent, i): Series => ({
      label: agents[agent].id,
      points: over(history, (sample) => sample.shares[i]),
      widthPx: many ? 1.1 : 1.6,
      unlisted: many,
    }),
  );
  const flows = shown.flatMap((_, i) =>
    beside(history, ({ shares }) => shares[i], { color: "muted", widthPx: 0.8, unlisted: i > 0 }),
  );
  const optima = shown.map(
    (agent): Point => [last ? timeOf(history, last) : 0, agents[agent].optimum ?? Number.NaN],
  );
  const whose =
    shown.length < agents.length
      ? `${shown.length} of the ${figure(agents.length)} agents, evenly chosen`
      : "each agent";
  const limited = agents.some(({ min, max }) => min !== undefined || max !== undefined);
  return {
    title: "Shares",
    note: `A line for ${whose}.${limited ? " Shares may cross a limit; setpoints may not." : ""}`,
    ...timeline(history, clock),
    quietBands: true,
    y: { label: titled("share", unit) },
    series: [
      ...lines,
      ...flows,
      { label: "optimum", points: optima, shape: "rings", color: "muted", widthPx: 1.2 },
    ],
  };
}

export function errorPlot(
  { status, error, epsilon, unit }: Result,
  history: History,
  clock?: TableClock,
): RunPlot {
  // Shares that are past a limit can cost less than the optimum, so the gap has either sign.
  const residual = ({ costGap, error }: Pick<Sample, "costGap" | "error">): number =>
    epsilon === null ? Math.abs(costGap) : error;
  const points = over(history, residual);
  const flow = beside(history, residual, {});
  const series = [{ label: "the fleet", points, unlisted: flow.length === 0, widthPx: 2 }, ...flow];
  const zeros = points.some(([, y]) => y === 0) ? " Zero lies on the bottom edge." : "";
  const common = { ...timeline(history, clock), quietBands: true };
  if (error === null)
    return {
      ...common,
      title: "Error",
      note: "The optimum is unknown, and so is the error.",
      y: { label: "error" },
      series,
    };
  if (epsilon === null) {
    return {
      ...common,
      title: "Gap in cost",
      note: `No ε holds here. The cost is taken at the shares.${zeros}`,
      y: { label: "|cost − optimal cost|", log: true },
      series,
    };
  }
  return {
    ...common,
    title: "Error",
    note: `The distance from the shares to the optimum; a settled fleet is within ε.${zeros}`,
    y: { label: titled("‖shares − optimum‖₂", unit), log: true },
    series,
    rules: status === "diverged" ? [] : [{ y: epsilon, label: `ε = ${figure(epsilon, 3)}` }],
  };
}

export function sumPlot({ unit }: Result, history: History, clock?: TableClock): RunPlot {
  const { samples } = history;
  const common = { ...timeline(history, clock), title: "Sum", y: { label: titled("sum", unit) } };
  const shares: Series = { label: "sum of the shares", points: over(history, (sample) => sample.shareSum) };
  // A sample's setpoints are the greatest since the one before, so they answer to the greater total of the two.
  const total: Series = {
    label: "total",
    points: over(history, (sample, i) => Math.max(sample.total, samples[i - 1]?.total ?? -Infinity)),
    shape: "step-before",
    color: "ink",
    dashed: true,
    widthPx: 1.3,
  };
  if (samples.every((sample) => sample.setpointSum === undefined)) {
    const note = "The shares must add up to the total after every round.";
    return { ...common, note, series: [{ ...shares, color: "halo", widthPx: 6 }, total] };
  }
  const setpoints = over(history, (sample) => sample.setpointSum ?? Number.NaN);
  return {
    ...common,
    note: "The setpoints must never add up to more than the total. Each step is their greatest sum in that time.",
    series: [
      { ...shares, label: "shares and what is in transit", shape: "step-after", color: "halo", widthPx: 6 },
      { label: "sum of the setpoints", points: setpoints, shape: "step-before", color: 0, widthPx: 2 },
      total,
    ],
  };
}
