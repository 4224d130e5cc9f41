/** From a column of times, of whichever kind, to milliseconds after the earliest. */

import { InputError } from "../input-error.ts";
import type { TableClock } from "../scenario.ts";
import { show } from "../wording.ts";
import { daysOf, daysOfStays } from "./midnight.ts";
import { DAY_MS, HOUR_MS, type Moment, momentOf } from "./moment.ts";

export interface TimeCell {
  text: string;
  row: number;
  /** Set if the cell is a number, and then in its column's unit unless it has its own. */
  time?: unknown;
  unitMs?: number;
}

export interface TimeColumn {
  cells: TimeCell[];
  /** What the column's title says of its numbers. */
  unitMs?: number;
  /** How the cells follow each other. Of "stays", two of one row are an arrival and its departure. */
  layout: "any" | "by agent" | "stays";
  placeOf(row: number): string;
}

export interface Times {
  timesMs: number[];
  /** Absent for a column of numbers. */
  clock?: TableClock;
}

/** Times in UTC, or as written where they have no zone. */
interface Instants {
  timesMs: number[];
  /** False too where the day could be the month. */
  hasDates: boolean;
}

const UNITS: [names: RegExp, ms: number][] = [
  [/^(ms|millis(econds?)?)$/i, 1],
  [/^(s|secs?|seconds?)$/i, 1000],
  [/^(mins?|minutes?)$/i, 60_000],
  [/^(h|hrs?|hours?)$/i, HOUR_MS],
  [/^(d|days?)$/i, DAY_MS],
];

export function unitMsOf(name = ""): number | undefined {
  return UNITS.find(([names]) => names.test(name))?.[1];
}

/** Spreadsheets count days from 1900: these are the years 1982 to 2091. */
const SERIAL_DAYS = [30_000, 70_000];
/** From 1970, this many seconds are 3,000 years, and this many milliseconds 3. */
const LEAST_UNIX_MS = 1e11;

function refusal({ placeOf }: TimeColumn, { row, text }: TimeCell, fault: string): InputError {
  return new InputError(`${placeOf(row)}: the time ${show(text)} ${fault}`);
}

function fromEarliest(timesMs: number[]): number[] {
  const earliest = timesMs.reduce((least, ms) => Math.min(least, ms));
  return timesMs.map((ms) => Math.round(ms - earliest));
}

/** Numbers without a unit are seconds, unless they are a spreadsheet's days or Unix milliseconds. */
function usualUnitMs(column: TimeColumn, values: number[], warnings: string[]): number {
  if (values.every((value) => value >= LEAST_UNIX_MS)) return 1;
  const fractional = values.findIndex((value) => value % 1 !== 0);
  const areDates = values.every((value) => value > SERIAL_DAYS[0] && value < SERIAL_DAYS[1]);
  const areClocks = values.every((value) => value >= 0 && value < 2);
  if (fractional < 0 || !(areDates || areClocks)) return 1000;
  const fine = values.findIndex((value) => Number(value.toFixed(3)) !== value);
  const asDays = "a spreadsheet's time, counted in days";
  if (fine >= 0) {
    warnings.push(
      refusal(column, column.cells[fine], `is read as ${asDays}. For seconds, name the column "time (s)".`)
        .message,
    );
    return DAY_MS;
  }
  if (values.includes(0)) return 1000;
  throw refusal(
    column,
    column.cells[fractional],
    `could be seconds, or ${asDays}. Name the column "time (s)" or "time (days)".`,
  );
}

function fromNumbers(column: TimeColumn, warnings: string[]): number[] {
  const { cells } = column;
  const values = cells.map(({ time }) => Number(time));
  const huge = values.findIndex((value) => !(Math.abs(value) < 1e14));
  if (huge >= 0) throw refusal(column, cells[huge], "is too large. Give seconds or milliseconds.");
  const own = cells.find(({ unitMs }) => unitMs);
  const bare = cells.find(({ unitMs }, at) => !unitMs && values[at] !== 0);
  if (own && bare && !column.unitMs)
    throw refusal(column, bare, `has no unit, and ${show(own.text)} has. Give it one.`);
  const unitMs = column.unitMs ?? (own ? 1000 : usualUnitMs(column, values, warnings));
  const timesMs = cells.map((cell, at) => values[at] * (cell.unitMs ?? unitMs));
  // A spreadsheet shows too few digits of a day to tell milliseconds.
  return unitMs === DAY_MS ? timesMs.map((ms) => 1000 * Math.round(ms / 1000)) : timesMs;
}

function fromDates(column: TimeColumn, moments: Moment[]): Instants {
  const { cells } = column;
  const [dayFirst, monthFirst] = [0, 1].map((order) =>
    moments.map(
      ({ midnightMs, clockMs, zoneMs = 0 }) => (midnightMs?.[order] ?? Number.NaN) + clockMs - zoneMs,
    ),
  );
  const [notDayFirst, notMonthFirst] = [dayFirst, monthFirst].map((timesMs) =>
    timesMs.findIndex(Number.isNaN),
  );
  const fix = "Write the dates with the year first, as 2024-02-13.";
  if (notDayFirst >= 0 && notMonthFirst >= 0) {
    const { text, row } = cells[notMonthFirst];
    throw refusal(
      column,
      cells[notDayFirst],
      `has its month first, and ${show(text)} in row ${row} its day. ${fix}`,
    );
  }
  if (notDayFirst >= 0) return { timesMs: monthFirst, hasDates: true };
  if (notMonthFirst >= 0) return { timesMs: dayFirst, hasDates: true };
  // Only the gaps between times count, so within one day the order does not.
  const differs = dayFirst.findIndex((ms, at) => ms - dayFirst[0] !== monthFirst[at] - monthFirst[0]);
  if (differs < 0) return { timesMs: dayFirst, hasDates: dayFirst[0] === monthFirst[0] };
  const doubtful = dayFirst[differs] === monthFirst[differs] ? 0 : differs;
  throw refusal(
    column,
    cells[doubtful],
    `could have its day or its month first, and no other row settles which. ${fix}`,
  );
}

function fromClocks(column: TimeColumn, moments: Moment[], warnings: string[]): Instants {
  const { cells, layout } = column;
  const clocksMs = moments.map(({ clockMs }) => clockMs);
  const { timesMs, next, isDoubtful } =
    layout === "stays"
      ? daysOfStays(clocksMs, (at) => cells[at].row === cells[at - 1]?.row)
      : daysOf(clocksMs, layout === "by agent");
  if (next !== undefined) {
    const fix = "Add dates, or sort the rows by time and count on past midnight, as in 25:30.";
    if (isDoubtful)
      throw refusal(column, column.cells[next], `could be early on the first day, or on the next. ${fix}`);
    warnings.push(
      refusal(column, column.cells[next], "is taken to be on the next day. If it is not, add dates.").message,
    );
  }
  return { timesMs: timesMs.map((ms, at) => ms - (moments[at].zoneMs ?? 0)), hasDates: false };
}

function withClock({ timesMs: instantsMs, hasDates }: Instants, moments: Moment[]): Times {
  const timesMs = fromEarliest(instantsMs);
  const first = timesMs.indexOf(0);
  const { zoneMs: firstZoneMs = 0 } = moments[first];
  const readingMs = instantsMs[first] + firstZoneMs;
  const shifts = moments
    .map(({ zoneMs = 0 }, at) => ({ atMs: timesMs[at], byMs: zoneMs - firstZoneMs }))
    .sort((one, other) => one.atMs - other.atMs)
    .filter(({ byMs }, at, all) => byMs !== (all[at - 1]?.byMs ?? 0));
  const isDoubtful = !hasDates && moments[first].midnightMs;
  return { timesMs, clock: { startMs: isDoubtful ? moments[first].clockMs : readingMs, hasDates, shifts } };
}

function fromMoments(column: TimeColumn, warnings: string[]): Times {
  const { cells } = column;
  const moments = cells.map((cell) => {
    const moment = momentOf(cell.text);
    if (moment) return moment;
    const like = cells.find(({ time }) => time === undefined);
    const fault =
      cell.time === undefined
        ? "cannot be read. Write it as 08:30, 08:30:15, 2024-02-13 08:30+01:00, or a number of seconds."
        : `is a number, and ${show(like?.text)} in row ${like?.row} is not. Write all times in one way.`;
    throw refusal(column, cell, fault);
  });
  for (const [part, name] of [
    ["midnightMs", "date"],
    ["zoneMs", "time zone"],
  ] as const) {
    const having = cells[moments.findIndex((moment) => moment[part] !== undefined)];
    const lacking = cells[moments.findIndex((moment) => moment[part] === undefined)];
    if (having && lacking)
      throw refusal(
        column,
        lacking,
        `has no ${name}, and ${show(having.text)} in row ${having.row} has. Give one to every time, or to none.`,
      );
  }
  const instants = moments[0].midnightMs ? fromDates(column, moments) : fromClocks(column, moments, warnings);
  return withClock(instants, moments);
}

/** Adds to `warnings` what it had to assume. */
export function timesOf(column: TimeColumn, warnings: string[]): Times {
  const { cells, unitMs } = column;
  // 08.30 and 0830 are times of day, where a number would have no zero in front.
  const areClocks =
    !unitMs &&
    cells.every(({ text }) => /^[0-2]\d\.?[0-5]\d$/.test(text)) &&
    cells.some(({ text }) => text[0] === "0");
  const areNumbers = !areClocks && cells.every(({ time }) => time !== undefined);
  return areNumbers
    ? { timesMs: fromEarliest(fromNumbers(column, warnings)) }
    : fromMoments(column, warnings);
}
