/** From a table's rows to events: a column of times, and one for each field of an event. */

import type { z } from "zod";
import { InputError } from "../input-error.ts";
import { eventSchema, toJsonSchema } from "../schema/schema.ts";
import { MAX_EVENT_ROWS, tooMany } from "../size-limits.ts";
import type { Source } from "../source.ts";
import {
  type Cell,
  cellText,
  Fit,
  flagOf,
  isFiller,
  type Rows,
  rowLocator,
  type TableFormat,
} from "../table/format.ts";
import { COST_FIELDS } from "../table/header.ts";
import { type DecimalMark, TableNumbers } from "../table/numbers.ts";
import {
  type Aliases,
  type Column,
  type Extra,
  extrasOf,
  findColumns,
  LIMIT_ALIASES,
  notUsed,
  refuseRepeats,
  refuseSlip,
  sharedUnit,
} from "../table/titles.ts";
import { namesTotal } from "../table/totals-row.ts";
import { list, show } from "../wording.ts";
import { DAY_MS, HOUR_MS } from "./moment.ts";
import { type TimeCell, timesOf, unitMsOf } from "./times.ts";

type Fields = Record<string, unknown>;

const properties = toJsonSchema(eventSchema).properties as Record<string, z.core.JSONSchema.JSONSchema>;

const EVENT_FIELDS = Object.keys(properties).filter((name) => name !== "atMs" && name !== "cost");
const FIELDS = [...EVENT_FIELDS, ...COST_FIELDS];

/** Such as "seconds", "time_s" or "time in ms". */
const TIMES_WITH_UNIT = ["ms", "s", "sec", "seconds", "minutes", "h", "hours", "days"];

const ALIASES: Aliases = {
  ...LIMIT_ALIASES,
  agent: ["agentid", "id", "name"],
  time: [
    ...["timestamp", "datetime", "date/time", "timeofday", "when", "at", "t"],
    ...TIMES_WITH_UNIT.flatMap((unit) => [`time${unit}`, `timein${unit}`, `at${unit}`, unit]),
    "timemin",
  ],
};

const columnsOf = (titles: string[]): Column[] => findColumns(titles, ["time", "date", ...FIELDS], ALIASES);

function fitOf(titles: string[]): Fit {
  const fields = new Set(columnsOf(titles).map(({ field }) => field));
  const times = ["time", "date"].filter((field) => fields.has(field)).length;
  if (times > 0) return fields.size > times ? Fit.BEST : Fit.FAINT;
  return fields.size >= 2 ? Fit.PARTIAL : fields.size > 0 ? Fit.FAINT : Fit.NONE;
}

class EventTable implements Rows {
  private readonly time: Column;
  /** Where the date has a column of its own, beside the time's. */
  private readonly date?: Column;
  private readonly values: Column[];
  private readonly extras: Extra[];
  private readonly numbers = new TableNumbers((row) => this.placeOf(row), "no change");
  private readonly times: TimeCell[] = [];
  /** For each time, the filled cells of its row. */
  private readonly filled: Fields[] = [];
  private readonly ignored = new Set<number>();
  private readonly warnings: string[] = [];

  constructor(
    private readonly name: string,
    private readonly titles: string[],
    private readonly headerRow: number,
  ) {
    const place = this.placeOf(headerRow);
    const found = columnsOf(titles);
    const seen = `The columns are ${list(titles.filter(Boolean).map(show), "and")}.`;
    const [time, date] = ["time", "date"].flatMap((name) => found.find(({ field }) => field === name) ?? []);
    if (!time) throw new InputError(`${place}: no column is named time. ${seen}`);
    refuseRepeats(found, place);
    [this.time, this.date] = [time, date];
    this.values = found.filter(({ field }) => FIELDS.includes(field));
    if (this.values.every(({ field }) => field === "agent")) {
      throw new InputError(
        `${place}: no column says what changes. Name one total, or give agent with max, min, action or a cost's field. ${seen}`,
      );
    }
    const absent = ["total", "min", "max"].filter((name) => !found.some(({ field }) => field === name));
    this.extras = extrasOf(titles, found, absent);
  }

  placeOf(row: number): string {
    return `${this.name}, row ${row}`;
  }

  add(cells: Cell[], row: number): boolean {
    const texts = cells.map(cellText);
    if (isFiller(texts, this.titles)) return false;
    const isId = this.values.some(({ field, index }) => field === "agent" && index === 0);
    if (texts[0].startsWith("#") && !(isId && /^#\d/.test(texts[0]))) return false;
    const time = texts[this.time.index] ?? "";
    if (namesTotal(time) || (time === "" && texts.some(namesTotal))) {
      this.warnings.push(`${this.placeOf(row)}: this row of totals is left out.`);
      return false;
    }
    if (time === "") {
      throw new InputError(
        `${this.placeOf(row)}: the time is empty. Give one or, if the row holds a note or units, delete it.`,
      );
    }
    if (this.times.length >= MAX_EVENT_ROWS) throw tooMany(this.name, "rows", MAX_EVENT_ROWS);
    this.times.push(
      this.timeCell(
        cells[this.time.index],
        this.date ? `${texts[this.date.index] ?? ""} ${time}`.trim() : time,
        row,
      ),
    );
    const fields: Fields = {};
    for (const column of this.values)
      this.readField(cells[column.index], texts[column.index], column, fields, row);
    this.filled.push(fields);
    for (const extra of this.extras.filter(({ index }) => texts[index])) {
      this.ignored.add(extra.index);
      refuseSlip(extra, this.titles[extra.index], texts[extra.index], this.placeOf(this.headerRow), row);
    }
    return true;
  }

  finish(usual: (cell: string) => DecimalMark | undefined): Source {
    const { name, times, filled, time } = this;
    if (times.length === 0)
      throw new InputError(`${name} has no events below its header (row ${this.headerRow}).`);
    const warnings = [
      ...this.warnings,
      ...this.numbers.settle(usual),
      ...notUsed(name, this.titles, this.ignored),
    ];
    const agents = filled.map(({ agent }) => agent);
    const runs = agents.filter((agent, at) => at === 0 || agent !== agents[at - 1]).length;
    const unit = time.unit ?? time.title.replace(/^(time|at)?[\s_/,]*(in )?/i, "");
    const isByAgent = runs > 1 && runs === new Set(agents).size;
    const timesMs = timesOf(
      { cells: times, unitMs: unitMsOf(unit), isByAgent, placeOf: (row) => this.placeOf(row) },
      warnings,
    );

    // Rows of one time keep their order, which in a table with the newest row first is upward.
    const isNewestFirst = timesMs[0] > 0 && timesMs.every((ms, at) => at === 0 || ms <= timesMs[at - 1]);
    const order = [...times.keys()].sort(
      (one, other) => timesMs[one] - timesMs[other] || (isNewestFirst ? other - one : 0),
    );
    const made = order.map((at) => eventsOf(filled[at], timesMs[at]));
    const rows = order.flatMap((at, place) => made[place].map(() => times[at].row));
    const idle = order.filter((_at, place) => made[place].length === 0).map((at) => String(times[at].row));
    if (rows.length === 0)
      throw new InputError(
        `${name}: no row changes anything. Fill in ${list(
          this.values.map(({ title }) => show(title)),
          "or",
        )}.`,
      );
    if (idle.length > 0) warnings.push(`${name}: these rows change nothing: ${list(idle, "and")}.`);
    const value = { events: made.flat(), unit: sharedUnit(this.values, this.placeOf(this.headerRow)) };
    return { value, locate: rowLocator(name, "events", rows), warnings };
  }

  private timeCell(cell: Cell, text: string, row: number): TimeCell {
    const [, number = text, unit] = /^(.*\d) ?([a-z]+)$/i.exec(text) ?? [];
    const found: TimeCell & Fields = { text, row, unitMs: unitMsOf(unit) };
    if (typeof cell === "number" && !this.date) found.time = cell;
    // A time of day such as 08.30 says nothing of the table's decimal mark.
    else if (/^\d\d\.\d\d$/.test(text)) found.time = text;
    else this.numbers.read(found.unitMs ? number : text, found, "time", row);
    return found;
  }

  private readField(cell: Cell, text: string | undefined, column: Column, into: Fields, row: number): void {
    const { field } = column;
    const { type, pattern, enum: choices } = properties[field] ?? { pattern: "a cost's number" };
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

export const EVENTS_FORMAT: TableFormat = {
  of: "events",
  example: "time, total or time, agent, max",
  fitOf,
  dateText,
  open: (name, titles, headerRow) => new EventTable(name, titles, headerRow),
};
