/** Moments of a run, as the clock of its table of events would show them. */
import type { TableClock } from "../scenario/scenario.ts";
import { duration } from "./numbers.ts";

export const [MINUTE_MS, HOUR_MS, DAY_MS] = [60_000, 3_600_000, 86_400_000];

/** What the clock reads this long after the start. */
export function readingAt({ startMs, shifts }: TableClock, ms: number): number {
  return startMs + ms + (shifts.findLast(({ atMs }) => atMs <= ms)?.byMs ?? 0);
}

export const dayOf = (readingMs: number): number => Math.floor(readingMs / DAY_MS);

/** As 07:30, with as many digits of seconds as `grainMs` needs. The rest is cut off, as a clock does. */
export function timeOfDay(readingMs: number, grainMs: number): string {
  const length = grainMs >= MINUTE_MS ? 5 : grainMs >= 1000 ? 8 : 12 - Math.floor(Math.log10(grainMs));
  return new Date(readingMs - dayOf(readingMs) * DAY_MS).toJSON().slice(11, 11 + length);
}

/** The coarsest grain that shows all these readings, once they are cut to `finestMs`. */
export function grainOf(readingsMs: number[], finestMs: number): number {
  const fits = (grainMs: number): boolean =>
    readingsMs.every((ms) => ms - grainMs * Math.floor(ms / grainMs) < finestMs);
  return [MINUTE_MS, 1000].find(fits) ?? finestMs;
}

export function dayName({ hasDates }: TableClock, readingMs: number): string {
  return hasDates ? new Date(readingMs).toJSON().split("T")[0] : `day ${dayOf(readingMs) + 1}`;
}

/** The day is named unless it is that of `sinceMs`. With no `sinceMs`, only a first day without a date is not. */
export function momentText(clock: TableClock, ms: number, grainMs: number, sinceMs?: number): string {
  const readingMs = readingAt(clock, ms);
  const time = timeOfDay(readingMs, grainMs);
  const knownDay =
    sinceMs === undefined ? (clock.hasDates ? undefined : 0) : dayOf(readingAt(clock, sinceMs));
  if (dayOf(readingMs) === knownDay) return time;
  return clock.hasDates ? `${dayName(clock, readingMs)} ${time}` : `${time} on ${dayName(clock, readingMs)}`;
}

export function startText(clock: TableClock): string {
  return momentText(clock, 0, grainOf([clock.startMs], 1000));
}

/** The start, and a later moment. Over ten minutes or more, the seconds are left out. */
export function spanTexts(clock: TableClock, endMs: number): [from: string, to: string] {
  const grainMs = endMs < 10 * MINUTE_MS ? 1000 : MINUTE_MS;
  return [momentText(clock, 0, grainMs), momentText(clock, endMs, grainMs, 0)];
}

/** How far a run has come. */
export function progressText(ms: number, clock?: TableClock): string {
  return clock ? momentText(clock, ms, MINUTE_MS) : duration(ms);
}

/** The simulator begins a sentence so, and `track` puts a budget's name before it. */
const MOMENT = /^((?:\d+ bits?: |as planned: )?At )(\d+) ms(?=[,:] )/;

/** A copy for a person to read. The result itself keeps its milliseconds. */
export function withNotesOn<Noted extends { failures: string[]; warnings: string[] }>(
  clock: TableClock | undefined,
  noted: Noted,
): Noted {
  if (!clock) return noted;
  const retimed = (note: string): string =>
    note.replace(MOMENT, (_, lead: string, digits: string) => {
      const ms = Number(digits);
      return lead + momentText(clock, ms, grainOf([readingAt(clock, ms)], 1));
    });
  return { ...noted, failures: noted.failures.map(retimed), warnings: noted.warnings.map(retimed) };
}
