/** From the values to be drawn to an axis: its reach, and ticks at round numbers. */

import { exponential, figure, grouped } from "../numbers.ts";

export interface Tick {
  value: number;
  label: string;
}

export interface Axis {
  label: string;
  /** Zero and below lie at the axis's low end. Where no value is above zero, the axis is linear. */
  log?: boolean;
  /** Ticks only at whole numbers. */
  whole?: boolean;
  /** Values to reach even if no series does. */
  include?: number[];
  /** The ticks of a linear axis, in place of round numbers. */
  ticksOf?(low: number, high: number): Tick[];
}

export interface Scale {
  /** From 0 at the low end to 1 at the high end. */
  place(value: number): number;
  ticks: Tick[];
}

/** Past these, a span or a power of ten would leave the range of a double. */
const [TINY, HUGE] = [1e-300, 1e300];
const tenTo = (power: number): number => Number(`1e${power}`);
const clamp = (value: number, least: number, most: number): number => Math.min(most, Math.max(least, value));

export function multiples(least: number, most: number, step: number): number[] {
  const first = Math.ceil(least / step - 1e-9);
  const count = Math.floor(most / step + 1e-9) - first + 1;
  return Array.from({ length: count }, (_, i) => Number(((first + i) * step).toPrecision(15)));
}

/** The least of 1, 2, 5, 10, 20, … times a power of ten that is not below `rough`. */
export function roundStep(rough: number): number {
  const power = tenTo(Math.floor(Math.log10(rough)));
  return power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
}

function linearScale(least: number, most: number, { whole = false, ticksOf }: Axis, margin: number): Scale {
  const size = Math.max(Math.abs(least), Math.abs(most));
  // A span this small is the noise of adding doubles, and must not fill the plot.
  const flat = most - least <= Math.max(size * 1e-11, TINY);
  const room = flat ? Math.max(size < TINY ? 1 : size / 100, Number(whole)) : (most - least) * margin;
  const [low, high] = [least === 0 ? 0 : least - room, most + room];
  const step = Math.max(roundStep((high - low) / 6), Number(whole));
  const decimals = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
  const plain = size < 1e9 && (decimals <= 5 || size >= 1e-3);
  const label = (value: number): string => {
    if (value === 0) return "0";
    return plain ? grouped(value.toFixed(decimals)) : exponential(value, 14);
  };
  return {
    place: (value) => clamp((value - low) / (high - low), 0, 1),
    ticks:
      ticksOf?.(low, high) ?? multiples(low, high, step).map((value) => ({ value, label: label(value) })),
  };
}

function logScale(least: number, most: number, margin: number): Scale {
  let [low, high] = [Math.log10(least), Math.log10(most)];
  const room = Math.max((high - low) * margin, (1 - (high - low)) / 2);
  [low, high] = [low - room, high + room];
  const values =
    high - low > 2.4
      ? multiples(low, Math.min(high, 308), Math.ceil((high - low) / 7)).map(tenTo)
      : multiples(low - 1, high, 1)
          .flatMap((power) => [1, 2, 5].map((factor) => Number(`${factor}e${power}`)))
          .filter((value) => Math.log10(value) >= low - 1e-9 && Math.log10(value) <= high + 1e-9);
  const plain = values.every((value) => value >= 1e-4 && value <= 1e6);
  return {
    place: (value) => (value > 0 ? clamp((Math.log10(value) - low) / (high - low), 0, 1) : 0),
    ticks: values.map((value) => ({ value, label: plain ? figure(value) : exponential(value, 1) })),
  };
}

/** `margin` is the part of the span left free at each end. Values that are not finite are ignored. */
export function scaleOf(axis: Axis, values: number[], margin: number): Scale {
  const finite = [...values, ...(axis.include ?? [])].filter(Number.isFinite);
  const positive = finite.filter((value) => value >= TINY);
  const log = axis.log && positive.length > 0;
  const reached = (log ? positive : finite).map((value) => clamp(value, -HUGE, HUGE));
  const least = reached.reduce((low, value) => Math.min(low, value), reached[0] ?? 0);
  const most = reached.reduce((high, value) => Math.max(high, value), least);
  return log ? logScale(least, most, margin) : linearScale(least, most, axis, margin);
}
