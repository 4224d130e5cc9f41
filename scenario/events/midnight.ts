/** Times of day without dates: are they one day in any order, or do they run on past midnight? */

import { DAY_MS, HOUR_MS } from "./moment.ts";

const HALF_DAY_MS = DAY_MS / 2;
const QUARTER_DAY_MS = 6 * HOUR_MS;
/** Fewer rows than this run backward by chance too often. */
const FEWEST_BACKWARD = 5;

export interface Days {
  /** From the first day's midnight. */
  timesMs: number[];
  /** The first time that is on the next day, or with `isDoubtful` that may be. */
  next?: number;
  isDoubtful?: boolean;
}

const stepsOf = (timesMs: number[]): number[] => timesMs.slice(1).map((ms, at) => ms - timesMs[at]);

/** As a log, in which each fall is a midnight. Undefined unless the times look like one. */
function asLog(clocksMs: number[], mayBeLong: boolean): number[] | undefined {
  let days = 0;
  const timesMs = clocksMs.map((ms, at) => ms + DAY_MS * (ms < clocksMs[at - 1] ? ++days : days));
  const hasShortFall = stepsOf(clocksMs).some((step) => step < 0 && step >= -HALF_DAY_MS);
  const isOneNight = timesMs[timesMs.length - 1] - timesMs[0] <= DAY_MS;
  const isSteady = mayBeLong && stepsOf(timesMs).every((step) => step < HALF_DAY_MS);
  return !hasShortFall && (isOneNight || isSteady) ? timesMs : undefined;
}

/** `isByAgent`: the rows are sorted by agent, so a fall in time is no sign of a new day. */
export function daysOf(clocksMs: number[], isByAgent: boolean): Days {
  if (clocksMs.some((ms) => ms > DAY_MS)) return { timesMs: clocksMs };
  const backward = clocksMs.length >= FEWEST_BACKWARD ? asLog(clocksMs.toReversed(), !isByAgent) : undefined;
  const log = asLog(clocksMs, !isByAgent) ?? backward?.toReversed();
  const firstMoved = (timesMs: number[]): number => {
    const first = timesMs.reduce(
      (least, ms, at) => (ms > clocksMs[at] ? Math.min(least, ms) : least),
      Infinity,
    );
    return timesMs.indexOf(first);
  };
  if (log) return firstMoved(log) < 0 ? { timesMs: log } : { timesMs: log, next: firstMoved(log) };

  // In order but for one fall, as 18:00, 19:00, 07:00.
  const steps = stepsOf(clocksMs);
  const fall = steps.findIndex((step) => step < 0);
  const isTurned = steps.findLastIndex((step) => step < 0) === fall && clocksMs[steps.length] <= clocksMs[0];
  if (isTurned && -steps[fall] > QUARTER_DAY_MS)
    return { timesMs: clocksMs, next: fall + 1, isDoubtful: true };

  // In no order: a long gap within the day is where the table begins, if it is a night.
  const sorted = clocksMs.toSorted((one, other) => one - other);
  const gaps = stepsOf(sorted);
  const gap = gaps.findIndex((step) => step > HALF_DAY_MS);
  if (gap < 0) return { timesMs: clocksMs };
  const night = clocksMs.map((ms) => (ms <= sorted[gap] ? ms + DAY_MS : ms));
  return { timesMs: night, next: firstMoved(night), isDoubtful: gaps[gap] < DAY_MS - QUARTER_DAY_MS };
}

/** All arrive on one day. One that leaves at an earlier hour stays overnight. */
export function daysOfStays(clocksMs: number[], isDeparture: (at: number) => boolean): Days {
  const timesMs = clocksMs.map((ms, at) => (isDeparture(at) && ms < clocksMs[at - 1] ? ms + DAY_MS : ms));
  const next = timesMs.findIndex((ms, at) => ms > clocksMs[at]);
  return next < 0 ? { timesMs } : { timesMs, next };
}
