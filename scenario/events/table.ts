/** From a table's rows to events. A row holds a time and what changes then, or a stay. */

import { InputError } from "../input-error.ts";
import type { TableClock } from "../scenario.ts";
import { MAX_EVENT_ROWS, tooMany } from "../size-limits.ts";
import type { Source } from "../source.ts";
import {
  type Cell,
  cellText,
  flagOf,
  isFiller,
  type Rows,
  rowLocator,
  type TableFormat,
} from "../table/format.ts";
import { type DecimalMark, TableNumbers } from "../table/numbers.ts";
import { type Column, notUsed, refuseSlip, sharedUnit } from "../table/titles.ts";
import { namesTotal } from "../table/totals-row.ts";
import { list, show } from "../wording.ts";
import { EVENT_FIELDS, type EventColumns, type Fleet, fitOf, PROPERTIES, readColumns } from "./columns.ts";
import { DAY_MS, HOUR_MS } from "./moment.ts";
import { type Entry, type Fields, idleChange, withoutStays, withStays } from "./stays.ts";
import { type TimeCell, timesOf, unitMsOf } from "./times.ts";

class EventTable implements Rows {
  private readonly columns: EventColumns;
  private readonly numbers = new TableNumbers((row) => this.placeOf(row), "no change");
  private readonly times: TimeCell[] = [];
  /** One for each of `times`. Their own times are known only at the end. */
  private readonly entries: Entry[] = [];
  private readonly ignored = new Set<number>();
  private readonly warnings: string[] = [];
  private cellCount = 0;

  constructor(
    private readonly name: string,
    private readonly titles: string[],
    private readonly headerRow: number,
    private readonly fleet: Fleet,
  ) {
    this.columns = readColumns(titles, this.placeOf(headerRow), fleet);
  }

  placeOf(row: number): string {
    return `${this.name}, row ${row}`;
  }

  add(cells: Cell[], row: number): boolean {
    const { time, departure, values, extras } = this.columns;
    const texts = cells.map(cellText);
    if (isFiller(texts, this.titles)) return false;
    const isId = values.some(({ field, index }) => field === "agent" && index === 0);
    if (texts[0].startsWith("#") && !(isId && /^#\d/.test(texts[0]))) return false;
    const when = texts[time.index] ?? "";
    if (namesTotal(when) || (when === "" && texts.some(namesTotal))) {
      this.warnings.push(`${this.placeOf(row)}: this row of totals is left out.`);
      return false;
    }
    if (when === "") {
      throw new InputError(
        `${this.placeOf(row)}: the ${time.field} is empty. Give one or, if the row holds a note or units, delete it.`,
      );
    }
    const changes: Fields[] = [{}];
    for (const column of values) {
      const { agent, index } = column;
      const into = agent === undefined ? changes[0] : { agent };
      if (into !== changes[0]) changes.push(into);
      this.readField(cells[index], texts[index], column, into, row);
    }
    this.cellCount += Math.max(1, changes.length - 1);
    if (this.cellCount > MAX_EVENT_ROWS) throw tooMany(this.name, "changes", MAX_EVENT_ROWS);
    const entry = { row, atMs: 0, changes };
    this.times.push(this.timeCell(cells, time, row));
    this.entries.push(entry);
    // Without a departure, the stay has not ended.
    if (departure && texts[departure.index]) {
      this.times.push(this.timeCell(cells, departure, row));
      this.entries.push({ row, atMs: 0, changes: [idleChange(changes[0].agent, this.fleet)], ends: entry });
    }
    for (const extra of extras.filter(({ index }) => texts[index])) {
      this.ignored.add(extra.index);
      refuseSlip(extra, this.titles[extra.index], texts[extra.index], this.placeOf(this.headerRow), row);
    }
    return true;
  }

  finish(usual: (cell: string) => DecimalMark | undefined): Source {
    const { name } = this;
    const { values } = this.columns;
    if (this.times.length === 0)
      throw new InputError(`${name} has no events below its header (row ${this.headerRow}).`);
    const warnings = [
      ...this.warnings,
      ...this.numbers.settle(usual),
      ...notUsed(name, this.titles, this.ignored),
    ];
    const isWide = values.some(({ agent }) => agent);
    if (isWide)
      for (const { changes } of this.entries) for (const change of changes) cutToLimits(change, this.fleet);
    const { entries, clock } = this.inOrder(warnings);
    const made = entries.map(({ row, atMs, changes }) => ({
      row,
      events: changes.flatMap((fields) => eventsOf(fields, atMs)),
    }));
    const idle = made.filter(({ events }) => events.length === 0).map(({ row }) => String(row));
    if (idle.length === made.length) {
      const titles = values.map(({ title }) => show(title));
      throw new InputError(`${name}: no row changes anything. Fill in ${list(titles, "or")}.`);
    }
    if (idle.length > 0) warnings.push(`${name}: these rows change nothing: ${list(idle, "and")}.`);
    const isNew = isWide ? differsFromLast() : () => true;
    const placed = made.flatMap(({ row, events }) => events.filter(isNew).map((event) => ({ row, event })));
    const unit = sharedUnit(values, this.placeOf(this.headerRow));
    const rows = placed.map(({ row }) => row);
    const value = { events: placed.map(({ event }) => event), unit };
    return { value, locate: rowLocator(name, "events", rows), warnings, clock };
  }

  /** Gives each entry its time, and sorts by that. */
  private inOrder(warnings: string[]): { entries: Entry[]; clock?: TableClock } {
    const { time, departure } = this.columns;
    const { entries } = this;
    const placeOf = (row: number): string => this.placeOf(row);
    const agents = entries.map(({ changes }) => changes[0].agent);
    const runs = agents.filter((agent, at) => at === 0 || agent !== agents[at - 1]).length;
    const unit = time.unit ?? time.title.replace(/^(time|at)?[\s_/,]*(in )?/i, "");
    const layout = departure ? "stays" : runs > 1 && runs === new Set(agents).size ? "by agent" : "any";
    const { timesMs, clock } = timesOf(
      { cells: this.times, unitMs: unitMsOf(unit), layout, placeOf },
      warnings,
    );
    for (const [at, entry] of entries.entries()) entry.atMs = timesMs[at];
    if (departure) {
      const unused = withoutStays(entries, this.fleet).map(show);
      if (unused.length > 0)
        warnings.push(`${this.name}: these have no stay, and are idle throughout: ${list(unused, "and")}.`);
      return { entries: withStays(entries, this.fleet, placeOf), clock };
    }
    // Rows of one time keep their order, which in a table with the newest row first is upward.
    const isNewestFirst = timesMs[0] > 0 && timesMs.every((ms, at) => at === 0 || ms <= timesMs[at - 1]);
    const sorted = isNewestFirst
      ? entries.toReversed()
      : entries.toSorted((one, other) => one.atMs - other.atMs);
    return { entries: sorted, clock };
  }

  private timeCell(cells: Cell[], { index }: Column, row: number): TimeCell {
    const { date } = this.columns;
    const cell = cells[index];
    const text = `${date ? cellText(cells[date.index]) : ""} ${cellText(cell)}`.trim();
    const [, number = text, unit] = /^(.*\d) ?([a-z]+)$/i.exec(text) ?? [];
    const found: TimeCell & Fields = { text, row, unitMs: unitMsOf(unit) };
    if (typeof cell === "number" && !date) found.time = cell;
    // A time of day such as 08.30 says nothing of the table's decimal mark.
    else if (/^\d\d\.\d\d$/.test(text)) found.time = text;
    else this.numbers.read(found.unitMs ? number : text, found, "time", row);
    return found;
  }

  private readField(cell: Cell, text: string | undefined, column: Column, into: Fields, row: number): void {
    const { field } = column;
    const { type, pattern, enum: choices } = PROPERTIES[field] ?? { pattern: "a cost's number" };
    if (pattern) this.numbers.readCell(cell, text, column, into, row);
    else if (!text) return;
    else if (type === "boolean") into[field] = flagOf(text);
    else if (type === "array") into[field] = text.split(/\s*[,;]\s*/);
    else into[field] = choices ? text.toLowerCase().replace(/[ _]/g, "-") : text;
  }
}

/** A row may give the total beside an agent's change. The fields of a cost go into `cost`. */
function eventsOf({ total, ...fields }: Fields, atMs: number): Fields[] {
  const event: Fields = { atMs };
  for (const [field, value] of Object.entries(fields)) {
    if (EVENT_FIELDS.includes(field)) event[field] = value;
    else event.cost = { ...Object(event.cost), [field]: value };
  }
  const changes = Object.keys(fields).some((field) => field !== "agent");
  return [...(total === undefined ? [] : [{ atMs, total }]), ...(changes ? [event] : [])];
}

/** An agent's own column says what its device wants, which does not change what the device can take. */
function cutToLimits(change: Fields, fleet: Fleet): void {
  const { min, max } = fleet?.get(String(change.agent)) ?? {};
  if (Number(max) > 0 && Number(change.max) > Number(max)) change.max = max;
  if (Number(change.max) < Number(min)) change.max = min;
}

/** A column of readings repeats itself, and a repeat is no change. */
function differsFromLast(): (event: Fields) => boolean {
  const last = new Map<unknown, string>();
  return ({ atMs: _, ...change }) => {
    const before = last.get(change.agent);
    last.set(change.agent, JSON.stringify(change));
    return before !== last.get(change.agent);
  };
}

/** A workbook counts a time without a date from one of these midnights. */
const WORKBOOK_EPOCHS_MS = [Date.UTC(1899, 11, 30), Date.UTC(1904, 0, 1)];
const LONGEST_DURATION_MS = 366 * DAY_MS;

function dateText(date: Date): string {
  if (Number.isNaN(date.getTime())) return "a date";
  // A time is stored as a part of a day, which is seldom exact.
  const ms = 10 * Math.round(date.getTime() / 10);
  const text = new Date(ms)
    .toJSON()
    .replace(/(\.000)?Z$/, "")
    .replace("T", " ");
  const epoch = WORKBOOK_EPOCHS_MS.find((start) => ms >= start && ms < start + LONGEST_DURATION_MS);
  if (epoch === undefined) return text.replace(/ 00:00:00$/, "");
  return `${Math.floor((ms - epoch) / HOUR_MS)}${text.slice(13)}`;
}

export function eventsFormat(fleet: Fleet): TableFormat {
  return {
    of: "events",
    example: "time, total or time, agent, max",
    fitOf: (titles) => fitOf(titles, fleet),
    dateText,
    open: (name, titles, headerRow) => new EventTable(name, titles, headerRow, fleet),
  };
}
