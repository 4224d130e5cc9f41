/** Tables in Excel workbooks. */

import readWorkbook from "read-excel-file/node";
import { InputError } from "../input-error.ts";
import { MAX_HEADER_ROW } from "../size-limits.ts";
import type { Source } from "../source.ts";
import { type Cell, cellText, Fit, findHeader, noHeader, type TableFormat } from "../table/format.ts";
import { list, show } from "../wording.ts";
import { surveyWorkbook } from "./xlsx-survey.ts";

/** What Excel shows of a float, so that a computed 0.30000000000000004 is 0.3. */
const EXCEL_DIGITS = 15;

export async function readXlsx(bytes: Buffer, file: string, format: TableFormat): Promise<Source> {
  const sheets = await readSheets(bytes, file, format);
  const headed = sheets.flatMap(({ sheet, rows }) => {
    const found = findHeader(
      rows.slice(0, MAX_HEADER_ROW).map((cells) => cells.map(cellText)),
      format,
    );
    return found ? [{ sheet, rows, header: found.index, fit: found.fit }] : [];
  });
  if (headed.length === 0) throw noHeader(file, format);
  const best = Math.max(...headed.map(({ fit }) => fit));
  const tables = headed.filter(({ fit }) => fit === best);
  if (tables.length > 1 && best >= Fit.WHOLE) {
    const names = list(
      tables.map(({ sheet }) => show(sheet)),
      "and",
    );
    throw new InputError(
      `${file}: the sheets ${names} each hold a table of ${format.of}. Keep one, or save it as CSV.`,
    );
  }
  const { sheet, rows, header } = tables[0];
  const table = format.open(
    sheets.length > 1 ? `${file}, sheet ${show(sheet)}` : file,
    rows[header].map(cellText),
    header + 1,
  );
  for (let index = header + 1; index < rows.length; index++) table.add(rows[index], index + 1);
  // Only numbers stored as text can be in doubt.
  return table.finish((cell) => (cell.includes(".") ? "." : undefined));
}

async function readSheets(
  bytes: Buffer,
  file: string,
  format: TableFormat,
): Promise<{ sheet: string; rows: Cell[][] }[]> {
  try {
    const broken = surveyWorkbook(bytes, file);
    // A sheet that is one chart has no data.
    return (await readWorkbook(bytes)).map(({ sheet, data = [] }, index) => {
      const rows = data.map((cells) => cells.map((value) => toCell(value, format)));
      for (const { row, column, text } of broken[index]) {
        while (rows.length <= row) rows.push([]);
        while (rows[row].length < column) rows[row].push("");
        rows[row][column] = text;
      }
      return { sheet, rows };
    });
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`${file} is damaged, or is not an xlsx workbook. Save it as xlsx or CSV.`);
  }
}

function toCell(value: unknown, format: TableFormat): Cell {
  if (typeof value === "number")
    return Number.isInteger(value) ? value : Number(value.toPrecision(EXCEL_DIGITS));
  if (value instanceof Date) return format.dateText(value);
  return String(value ?? "");
}
