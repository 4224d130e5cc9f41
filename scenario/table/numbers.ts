/** Numbers as spreadsheets write them: 1,234.5 or 1.234,5 or 1 234,5. */

import { keepSpelling } from "../decimal.ts";
import { InputError } from "../input-error.ts";
import { show } from "../wording.ts";

export type DecimalMark = "." | ",";

/** A cell's value if the decimal mark is a point, and if it is a comma. */
type Readings = Record<DecimalMark, string | undefined>;

/** Sign, whole part, fraction and exponent. The groups of two are India's lakhs and crores. */
const PATTERNS = {
  ".": /^([+-]?)(?=\.?\d)(\d*|[1-9]\d{0,2}(?:(?:,\d{3})+|(?:[ ']\d{3})+)|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?(e[+-]?\d+)?$/i,
  ",": /^([+-]?)(?=,?\d)(\d*|[1-9]\d{0,2}(?:(?:\.\d{3})+|(?:[ ']\d{3})+))(?:,(\d+))?(e[+-]?\d+)?$/i,
};

/** Most cells: no spreadsheet's habits, and no doubt. */
const PLAIN = /^-?(?![1-9]\d{0,2}\.\d{3}$)\d+(?:\.\d+)?$/;

function readAs(text: string, mark: DecimalMark): string | undefined {
  const match = PATTERNS[mark].exec(text);
  if (!match) return undefined;
  const [, sign, whole, fraction, exponent = ""] = match;
  const digits = whole.replace(/\D/g, "");
  if (exponent && digits !== whole) return undefined;
  return `${sign}${digits || "0"}${fraction ? `.${fraction}` : ""}${exponent}`;
}

function readings(cell: string): Readings {
  const text = cell
    .replace(/[\uFF0B-\uFF19]/g, (wide) => wide.normalize("NFKC"))
    .replace(/^[\u2212\u2013]/, "-")
    .replace(/^\((.*)\)$/, "-$1")
    .replace(/[\u00A0\u2009\u202F]/g, " ")
    .replaceAll("’", "'");
  return { ".": readAs(text, "."), ",": readAs(text, ",") };
}

export function isNumeric(cell: string): boolean {
  return Object.values(readings(cell)).some(Boolean);
}

/** Reads one table's numbers. Those that can be read in only one way settle the ones like 1,250. */
export class TableNumbers {
  private readonly marksSeen = new Set<DecimalMark>();
  private readonly doubtful: { into: Record<string, unknown>; field: string; cell: string; row: number }[] =
    [];

  /** `emptyLimit` is what an empty min or max means. */
  constructor(
    private readonly placeOf: (row: number) => string,
    private readonly emptyLimit: string,
  ) {}

  /** Sets the column's field from a cell and its text, unless that is empty. */
  readCell(
    cell: unknown,
    text: string | undefined,
    { field, unit }: { field: string; unit?: string },
    into: Record<string, unknown>,
    row: number,
  ): void {
    if (typeof cell === "number") into[field] = cell;
    if (typeof cell === "number" || !text) return;
    const bare = unit && text.endsWith(unit) ? text.slice(0, -unit.length).trim() : text;
    if (this.read(bare, into, field, row)) return;
    const advice = field === "min" || field === "max" ? ` For ${this.emptyLimit}, leave it empty.` : "";
    const wanted = field === "priority" ? "such as 1, where the higher goes first" : "such as 12.5";
    try {
      // A cost's list, such as [[0, 0], [10, 4]].
      into[field] = JSON.parse(text.startsWith("[") ? text : "");
    } catch {
      throw new InputError(
        `${this.placeOf(row)}: ${field} must be a number ${wanted}, but is ${show(text)}.${advice}`,
      );
    }
  }

  /** Sets `into[field]`, now or in `settle`. False if the cell is not a number. */
  read(cell: string, into: Record<string, unknown>, field: string, row: number): boolean {
    if (PLAIN.test(cell)) {
      into[field] = keepSpelling(cell);
      if (cell.includes(".")) this.marksSeen.add(".");
      return true;
    }
    const { ".": point, ",": comma } = readings(cell);
    const value = point ?? comma;
    if (value === undefined) return false;
    into[field] = keepSpelling(value);
    if (point === undefined) this.marksSeen.add(",");
    else if (comma === undefined) this.marksSeen.add(".");
    else if (point !== comma) {
      this.doubtful.push({ into, field, cell, row });
    }
    return true;
  }

  /** `usual` gives the decimal mark to assume for a cell when the table shows none. Returns warnings. */
  settle(usual: (cell: string) => DecimalMark | undefined): string[] {
    const [shown, other] = this.marksSeen;
    const warnings: string[] = [];
    for (const { into, field, cell, row } of this.doubtful) {
      const mark = other ? undefined : (shown ?? usual(cell));
      const own = cell.includes(",") ? "," : ".";
      // `read` left the value that a decimal point gives.
      if (mark === "." && own === ".") continue;
      const both = readings(cell);
      const decimal = both[own];
      const thousands = both[own === "," ? "." : ","];
      const subject = (): string => `${this.placeOf(row)}: ${field} (${show(cell)})`;
      if (!mark) {
        throw new InputError(
          `${subject()} could be ${thousands} or ${decimal}, and the table's other numbers do not settle which. Write ${thousands} or ${decimal}0.`,
        );
      }
      into[field] = keepSpelling(both[mark] ?? cell);
      if (mark !== own && shown !== usual(cell) && warnings.length === 0) {
        warnings.push(`${subject()} is read as ${thousands}, not ${decimal}, and so are others like it.`);
      }
    }
    return warnings;
  }
}
