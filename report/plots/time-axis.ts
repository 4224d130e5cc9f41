/** An axis of time: from the start of a run, or on the clock of its table of events. */
import type { TableClock } from "../../scenario/scenario.ts";
import {
  DAY_MS,
  dayName,
  dayOf,
  HOUR_MS,
  MINUTE_MS,
  readingAt,
  startText,
  timeOfDay,
} from "../table-clock.ts";
import { type Axis, multiples, roundStep, type Tick } from "./axis.ts";

export interface TimeUnit {
  name: string;
  ms: number;
}

/** Seconds, unless the run is too long to read in them. */
export function timeUnitAt(endMs: number): TimeUnit {
  if (endMs > 3 * HOUR_MS) return { name: "h", ms: HOUR_MS };
  return endMs > 20 * MINUTE_MS ? { name: "min", ms: MINUTE_MS } : { name: "s", ms: 1000 };
}

/** Each divides a day. */
const STEPS_MS = [
  ...[1000, MINUTE_MS].flatMap((unitMs) => [1, 2, 5, 10, 15, 30].map((count) => count * unitMs)),
  ...[1, 2, 3, 4, 6, 12, 24].map((count) => count * HOUR_MS),
];
/** So many labels fit a phone. */
const MOST_TICKS = 6;

function clockTicks(clock: TableClock, fromMs: number, toMs: number): Tick[] {
  const { startMs, hasDates } = clock;
  const roughMs = (toMs - fromMs + 1) / MOST_TICKS;
  const stepMs = STEPS_MS.find((ms) => ms >= roughMs) ?? DAY_MS * roundStep(roughMs / DAY_MS);
  const namesDays = hasDates || toMs - fromMs > DAY_MS;
  return multiples(startMs + fromMs, startMs + toMs, stepMs).map((evenMs) => {
    // Ticks stay evenly spaced when summer time shifts the clock, which is too little to show among days.
    const readingMs = stepMs < DAY_MS ? readingAt(clock, evenMs - startMs) : evenMs;
    const isMidnight = readingMs === dayOf(readingMs) * DAY_MS;
    const day = hasDates ? new Date(readingMs).toUTCString().slice(5, 11) : dayName(clock, readingMs);
    const label = isMidnight && namesDays ? day.replace(/^0/, "") : timeOfDay(readingMs, stepMs);
    return { value: evenMs - startMs, label };
  });
}

/** Its values count `unit` from the start. */
export function timeAxis(unit: TimeUnit, clock?: TableClock): Axis {
  if (!clock) return { label: `time (${unit.name})`, include: [0] };
  return {
    label: clock.hasDates ? `time, from ${startText(clock)}` : "time of day",
    include: [0],
    ticksOf: (low, high) =>
      clockTicks(clock, low * unit.ms, high * unit.ms).map((tick) => ({
        ...tick,
        value: tick.value / unit.ms,
      })),
  };
}
