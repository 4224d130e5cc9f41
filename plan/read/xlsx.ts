/** Tables in Excel workbooks. */

import readWorkbook from "read-excel-file/node";
import { InputError } from "../input-error.ts";
import { MAX_HEADER_ROW, MAX_XLSX_UNPACKED_BYTES, tooLarge } from "./size-limits.ts";
import type { Source } from "./source.ts";
import { type Cell, cellText, Table } from "./table.ts";
import { isHeader, noHeader } from "./table-header.ts";
import { list, show } from "./wording.ts";

/** What Excel shows of a float, so that a computed 0.30000000000000004 is 0.3. */
const EXCEL_DIGITS = 15;

export async function readXlsx(bytes: Buffer, file: string): Promise<Source> {
  if (unpackedBytes(bytes) > MAX_XLSX_UNPACKED_BYTES) {
    throw tooLarge(`${file}, once unpacked,`, MAX_XLSX_UNPACKED_BYTES, "Save the sheet as CSV.");
  }
  const sheets = await readWorkbook(bytes).catch(() => {
    throw new InputError(`${file} is damaged, or is not an xlsx workbook. Save it as xlsx or CSV.`);
  });
  const tables = sheets
    .map(({ sheet, data }) => {
      const rows = data.map((cells) => cells.map(toCell));
      const header = rows.slice(0, MAX_HEADER_ROW).findIndex((cells) => isHeader(cells.map(cellText)));
      return { sheet, rows, header };
    })
    .filter(({ header }) => header >= 0);
  if (tables.length === 0) throw noHeader(file);
  if (tables.length > 1) {
    const names = list(
      tables.map(({ sheet }) => show(sheet)),
      "and",
    );
    throw new InputError(
      `${file}: the sheets ${names} each hold a table of agents. Keep one, or save it as CSV.`,
    );
  }
  const [{ sheet, rows, header }] = tables;
  const table = new Table(
    sheets.length > 1 ? `${file}, sheet ${show(sheet)}` : file,
    rows[header],
    header + 1,
  );
  for (let index = header + 1; index < rows.length; index++) table.add(rows[index], index + 1);
  // Only numbers stored as text can be in doubt.
  return table.finish((cell) => (cell.includes(".") ? "." : undefined));
}

function toCell(value: unknown): Cell {
  if (typeof value === "number")
    return Number.isInteger(value) ? value : Number(value.toPrecision(EXCEL_DIGITS));
  if (value instanceof Date) return value.toJSON()?.slice(0, 10) ?? "a date";
  return String(value ?? "");
}

/** The sum of the sizes in the zip's central directory. */
function unpackedBytes(zip: Buffer): number {
  const entry = "PK\x01\x02";
  const sizeOffset = 24;
  let sum = 0;
  const end = zip.lastIndexOf("PK\x05\x06");
  if (end < 0 || end + 20 > zip.length) return 0;
  const directory = zip.subarray(zip.readUInt32LE(end + 16), end);
  for (
    let at = directory.indexOf(entry);
    at >= 0 && at + 46 <= directory.length;
    at = directory.indexOf(entry, at + 46)
  ) {
    sum += directory.readUInt32LE(at + sizeOffset);
  }
  return sum;
}
