/** Tables as text: CSV, TSV and their kin. */

import { CsvError, type Options, parse } from "csv-parse/sync";
import { InputError } from "../input-error.ts";
import { MAX_HEADER_ROW } from "../size-limits.ts";
import type { Source } from "../source.ts";
import { cellText, type Fit, findHeader, noHeader, type TableFormat } from "../table/format.ts";
import { isNumeric } from "../table/numbers.ts";
import { show } from "../wording.ts";

const DELIMITERS = [",", ";", "\t", "|"];
const MAX_ROW_BYTES = 1 << 20;

function dialect(delimiter: string): Options {
  return {
    delimiter,
    record_delimiter: ["\r\n", "\n", "\r"],
    relax_column_count: true,
    relax_quotes: true,
    trim: true,
    max_record_size: MAX_ROW_BYTES,
  };
}

interface Layout {
  delimiter: string;
  titles: string[];
  fit: Fit;
  headerRow: number;
  /** Where the row after the header begins. */
  bodyOffset: number;
}

export function readCsv(text: string, file: string, format: TableFormat): Source {
  // Excel takes this line as a setting, and does not count it as a row.
  const hint = /^"?sep=([^\r\n])"?[,;\t]*(?:\r\n?|\n)/i.exec(text);
  const bytes = Buffer.from(text.slice(hint?.[0].length));
  const layouts = (hint ? [hint[1]] : DELIMITERS).flatMap(
    (delimiter) => findLayout(bytes, delimiter, format) ?? [],
  );
  const [layout] = layouts.sort(
    (one, other) => other.fit - one.fit || other.titles.length - one.titles.length,
  );
  if (!layout) throw noHeader(file, format);

  const { delimiter, titles, headerRow, bodyOffset } = layout;
  const table = format.open(file, titles, headerRow);
  const namedWidth = titles.findLastIndex((title) => title.trim() !== "") + 1;
  const advice = `Put quotes around any value with ${show(delimiter)} in it, or name every column.`;
  /** The first row of each width. */
  const widths = new Map<number, number>();
  let row = headerRow;

  function onRecord(cells: string[]): null {
    row++;
    const spilled = cells.slice(namedWidth).find((cell) => cell.trim() !== "");
    if (spilled !== undefined && !cells[0].startsWith("#")) {
      throw new InputError(
        `${table.placeOf(row)}: ${show(spilled)} lies beyond the header's ${namedWidth} columns. ${advice}`,
      );
    }
    if (cells.some((cell) => holdsRow(cell, delimiter, namedWidth))) {
      throw new InputError(
        `${table.placeOf(row)}: a quote here runs on over the next rows. Close it or delete it.`,
      );
    }
    if (table.add(cells, row) && !widths.has(cells.length)) widths.set(cells.length, row);
    return null;
  }

  try {
    parse(bytes.subarray(bodyOffset), { ...dialect(delimiter), on_record: onRecord });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new InputError(
      `${table.placeOf(row + 1)}: a quote is misplaced or not closed, or the row is over 1 MiB.`,
    );
  }

  // In a table with semicolons, 1.250 is as likely to be German thousands as a decimal.
  const source = table.finish((cell) =>
    delimiter === "," || (delimiter !== ";" && cell.includes(".")) ? "." : undefined,
  );
  for (const [width, first] of widths) {
    const found = `${table.placeOf(first)} has ${width} cells, and the header has ${titles.length}.`;
    // An unquoted 1,5 pushes the cells after it along, which shows only in the count if the last is empty.
    if (width > titles.length && widths.size > 1) throw new InputError(`${found} ${advice}`);
    if (width > titles.length) source.warnings.push(`${found} The empty ones at the end are left out.`);
    if (width < namedWidth) source.warnings.push(`${found} The last ones are taken as empty.`);
  }
  return source;
}

function findLayout(bytes: Buffer, delimiter: string, format: TableFormat): Layout | undefined {
  const rows: string[][] = [];
  const ends: number[] = [];
  try {
    parse(bytes.subarray(0, MAX_ROW_BYTES), {
      ...dialect(delimiter),
      to: MAX_HEADER_ROW,
      on_record(cells: string[], info) {
        rows.push(cells.map(cellText));
        ends.push(info.bytes);
        return cells;
      },
    });
  } catch (error) {
    // A wrong delimiter often trips on quotes; a true fault is met again when the body is read.
    if (!(error instanceof CsvError)) throw error;
  }
  const found = findHeader(rows, format);
  return (
    found && {
      delimiter,
      fit: found.fit,
      titles: rows[found.index],
      headerRow: found.index + 1,
      bodyOffset: ends[found.index],
    }
  );
}

/** Two stray quotes, such as ditto marks in a column of notes, make one cell of all the rows between them. */
function holdsRow(cell: string, delimiter: string, width: number): boolean {
  if (!/[\r\n]/.test(cell)) return false;
  const [, ...lines] = cell.split(/[\r\n]+/).map((line) => line.split(delimiter));
  return lines.some((parts) => parts.length >= width - 1 && parts.slice(1).some(isNumeric));
}
