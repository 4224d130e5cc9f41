/** What the readers of CSV and xlsx need to know of a kind of table: of agents, or of events. */

import { InputError } from "../input-error.ts";
import type { Source } from "../source.ts";
import type { DecimalMark } from "./numbers.ts";

/** A number where the file itself says that it is one; otherwise text. */
export type Cell = string | number;

/** A cell's text without the spaces and invisible marks around it, or the ="007" that keeps it text in Excel. */
export function cellText(cell: Cell = ""): string {
  const text = String(cell).trim();
  if (!/^[=\p{Cf}]|\p{Cf}$/u.test(text)) return text;
  return text
    .replace(/^[\u200B\u200E\u200F\uFEFF]|[\u200B\u200E\u200F\uFEFF]$/g, "")
    .replace(/^="(.*)"$/, "$1");
}

/** How well a row would do as the header. One that is less than WHOLE is read only to say what it lacks. */
export const Fit = { NONE: 0, FAINT: 1, PARTIAL: 2, WHOLE: 3, BEST: 4 } as const;
export type Fit = (typeof Fit)[keyof typeof Fit];

/** Takes rows one at a time, so that a large file's cells need never be held all at once. */
export interface Rows {
  placeOf(row: number): string;
  /** False for a row that holds nothing. Rows are counted from 1, as a spreadsheet shows them. */
  add(cells: Cell[], row: number): boolean;
  /** `usual` gives the decimal mark to assume for a cell such as 1,250 when no other cell shows one. */
  finish(usual: (cell: string) => DecimalMark | undefined): Source;
}

export interface TableFormat {
  /** What its rows are. */
  of: "agents" | "events";
  /** Titles, for a message. */
  example: string;
  fitOf(titles: string[]): Fit;
  /** The text that stands for a workbook's date or time. */
  dateText(date: Date): string;
  open(name: string, titles: string[], headerRow: number): Rows;
}

/** The first of the rows that fit best. */
export function findHeader(rows: string[][], format: TableFormat): { index: number; fit: Fit } | undefined {
  let best: { index: number; fit: Fit } | undefined;
  for (const [index, cells] of rows.entries()) {
    const fit = format.fitOf(cells);
    if (fit > (best?.fit ?? Fit.NONE)) best = { index, fit };
    if (fit === Fit.BEST) break;
  }
  return best;
}

export function noHeader(place: string, { example }: TableFormat): InputError {
  return new InputError(
    `${place}: found no header row with titles that it knows. Name the columns in English, such as ${example}.`,
  );
}

/** An empty row, or the header once more. */
export function isFiller(texts: string[], titles: string[]): boolean {
  return texts.every((text) => text === "") || titles.every((title, index) => title === (texts[index] ?? ""));
}

const FLAGS = [/^(false|no|n|off|0|falsch|nein|faux|non)$/i, /^(true|yes|y|x|on|1|wahr|ja|vrai|oui)$/i];

/** Any other text stays, for the schema to refuse. */
export function flagOf(text: string): boolean | string {
  const found = FLAGS.findIndex((words) => words.test(text));
  return found < 0 ? text : found > 0;
}

/** Stands apart from a table's reader, so that the scenario does not keep the cells alive. */
export function rowLocator(name: string, list: string, rows: number[]): Source["locate"] {
  return ([field, index]) =>
    field === list && typeof index === "number" ? `${name}, row ${rows[index]}` : name;
}
