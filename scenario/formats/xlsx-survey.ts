/**
 * A look into a workbook's XML for what read-excel-file does not tell: it gives an error cell, or a formula
 * with no saved result, as empty, which in a limit's column would mean no limit.
 */

import { inflateRawSync } from "node:zlib";
import { InputError } from "../input-error.ts";
import { MAX_XLSX_CELLS, MAX_XLSX_UNPACKED_BYTES, tooLarge } from "../size-limits.ts";

/** Counted from 0. */
export interface BrokenCell {
  row: number;
  column: number;
  text: string;
}

/** Each sheet's broken cells, by the sheet's place in the workbook. Refuses a workbook too large to read. */
export function surveyWorkbook(zip: Buffer, file: string): BrokenCell[][] {
  const parts = unpackXml(zip, file);
  const tags = (part: string, name: string): string[] =>
    parts.get(part)?.match(new RegExp(`<(?:\\w+:)?${name}\\s[^>]*>`, "g")) ?? [];
  const relations = tags("xl/_rels/workbook.xml.rels", "Relationship");
  return tags("xl/workbook.xml", "sheet").map((sheet) => {
    const relation = relations.find((tag) => attribute(tag, "Id") === attribute(sheet, "\\w+:id")) ?? "";

    const target = attribute(relation, "Target") ?? "";
    return surveySheet(parts.get(target.startsWith("/") ? target.slice(1) : `xl/${target}`) ?? "", file);
  });
}

function attribute(tag: string, name: string): string | undefined {
  return new RegExp(`\\s${name}=["']([^"']*)`).exec(tag)?.[1];
}

function surveySheet(xml: string, file: string): BrokenCell[] {
  const broken: BrokenCell[] = [];
  let height = 0;
  let width = 0;
  for (const [, tag, content] of xml.matchAll(/<(?:\w+:)?c(\s[^>]*)(?<!\/)>(.*?)<\/(?:\w+:)?c>/gs)) {
    const [, letters = "A", digits = "1"] = /\sr=["']([A-Z]+)(\d+)/.exec(tag) ?? [];
    const row = Number(digits) - 1;
    const column = [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;
    height = Math.max(height, row + 1);
    width = Math.max(width, column + 1);
    const type = /\st=["'](\w+)/.exec(tag)?.[1];
    const value = /<(?:\w+:)?v\b[^>]*>([^<]*)/.exec(content)?.[1];
    const uncomputed = /<(?:\w+:)?f\b/.test(content) && (type === "str" ? value === undefined : !value);
    if (type === "e") broken.push({ row, column, text: value || "#ERROR" });
    else if (uncomputed) broken.push({ row, column, text: "a formula with no saved result" });
  }
  // The library fills in every cell of that rectangle.
  if (height * width > MAX_XLSX_CELLS) {
    throw new InputError(
      `${file}: a sheet spans ${height} rows by ${width} columns, above the limit of ${MAX_XLSX_CELLS.toLocaleString("en")} cells. Delete any stray cells, or save it as CSV.`,
    );
  }
  return broken;
}

/** The offsets are those of the zip format's end record, central directory and local headers. */
function unpackXml(zip: Buffer, file: string): Map<string, string> {
  const parts = new Map<string, string>();
  let room = MAX_XLSX_UNPACKED_BYTES;
  const end = zip.lastIndexOf("PK\x05\x06");
  let entry = zip.readUInt32LE(end + 16);
  for (let left = zip.readUInt16LE(end + 10); left > 0; left--) {
    const nameEnd = entry + 46 + zip.readUInt16LE(entry + 28);
    const name = zip.toString("utf8", entry + 46, nameEnd);
    if (/\.xml(\.rels)?$/.test(name)) {
      const size = zip.readUInt32LE(entry + 24);
      room -= size;
      if (room < 0)
        throw tooLarge(`${file}, once unpacked,`, MAX_XLSX_UNPACKED_BYTES, "Save the sheet as CSV.");
      const local = zip.readUInt32LE(entry + 42);
      const start = local + 30 + zip.readUInt16LE(local + 26) + zip.readUInt16LE(local + 28);
      const packed = zip.subarray(start, start + zip.readUInt32LE(entry + 20));
      const stored = zip.readUInt16LE(entry + 10) === 0;
      parts.set(name, (stored ? packed : inflateRawSync(packed, { maxOutputLength: size + 1 })).toString());
    }
    entry = nameEnd + zip.readUInt16LE(entry + 30) + zip.readUInt16LE(entry + 32);
  }
  return parts;
}
