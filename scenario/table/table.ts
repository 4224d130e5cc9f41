/** From a table's rows to agents, whichever kind of file the rows come from. */

import { InputError } from "../input-error.ts";
import type { FieldPath } from "../scenario.ts";
import { MAX_AGENTS, tooMany } from "../size-limits.ts";
import type { Source } from "../source.ts";
import { list, show } from "../wording.ts";
import { AGENT_FIELDS, type Column, type CostKind, type Header, readHeader } from "./header.ts";
import { type DecimalMark, isNumeric, TableNumbers } from "./numbers.ts";
import { dropTotals, namesTotal, type TableAgent } from "./totals-row.ts";

const OR_DELETE = "Give one or, if the row holds a note, units or totals, delete it.";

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

/** Takes rows one at a time, so that a large file's cells need never be held all at once. */
export class Table {
  private readonly header: Header;
  private readonly costColumns: Column[];
  private readonly numbers = new TableNumbers();
  private readonly agents: TableAgent[] = [];
  /** Each agent's row, counted from 1 as a spreadsheet shows it. */
  private readonly rows: number[] = [];
  private readonly ignored = new Set<number>();
  private readonly warnings: string[] = [];
  private readonly name: string;
  private readonly headerRow: number;

  constructor(name: string, titles: Cell[], headerRow: number) {
    this.name = name;
    this.headerRow = headerRow;
    this.header = readHeader(titles.map(cellText), this.placeOf(headerRow));
    this.costColumns = this.header.values.filter(({ field }) => !AGENT_FIELDS.includes(field));
  }

  readonly placeOf = (row: number): string => `${this.name}, row ${row}`;

  /** False for a row that holds no agent. */
  add(cells: Cell[], row: number): boolean {
    const { header } = this;
    const texts = cells.map(cellText);
    if (texts.every((text) => text === "")) return false;
    if (header.titles.every((title, index) => title === (texts[index] ?? ""))) return false;
    const id = texts[header.id.index] ?? "";
    const filled = this.costColumns.filter(({ index }) => texts[index]);
    if (texts[0].startsWith("#") && !header.values.some(({ index }) => isNumeric(texts[index] ?? "")))
      return false;
    if (texts[0].startsWith("#") && header.id.index === 0 && !/^#\d/.test(id)) {
      throw new InputError(
        `${this.placeOf(row)}: ${show(id)} could be an id or a row put out of use. Delete the # or the row.`,
      );
    }
    if ((filled.length === 0 && namesTotal(id)) || (id === "" && texts.some(namesTotal))) {
      this.warnings.push(`${this.placeOf(row)}: this row of totals is left out.`);
      return false;
    }
    if (id === "") {
      throw new InputError(`${this.placeOf(row)}: the id is empty. ${OR_DELETE}`);
    }
    if (this.agents.length > MAX_AGENTS) throw tooMany(this.name, "agents", MAX_AGENTS);

    const agent: TableAgent = { id, cost: { type: this.kindOf(texts, filled, row).type } };
    for (const column of header.values) {
      const into = this.costColumns.includes(column) ? agent.cost : agent;
      const cell = cells[column.index];
      if (typeof cell === "number") into[column.field] = cell;
      else if (texts[column.index]) this.readValue(texts[column.index], column, into, row);
    }
    this.noteExtras(texts, row);
    this.agents.push(agent);
    this.rows.push(row);
    return true;
  }

  /** `usual` gives the decimal mark to assume for a cell such as 1,250 when no other cell shows one. */
  finish(usual: (cell: string) => DecimalMark | undefined): Source {
    const { agents, rows, name, placeOf } = this;
    const { titles, unit } = this.header;
    if (agents.length === 0)
      throw new InputError(`${name} has no agents below its header (row ${this.headerRow}).`);
    const warnings = [
      ...this.warnings,
      ...this.numbers.settle(usual, placeOf),
      ...dropTotals(agents, rows, placeOf),
    ];
    if (this.ignored.size > 0) {
      const names = [...this.ignored].map((index) =>
        titles[index] ? show(titles[index]) : `column ${index + 1}`,
      );
      warnings.push(`${name}: these columns are not used: ${list(names, "and")}.`);
    }
    return { value: unit ? { unit, agents } : { agents }, locate: rowLocator(name, rows), warnings };
  }

  private kindOf(texts: string[], filled: Column[], row: number): CostKind {
    const { kinds, type, id } = this.header;
    if (filled.length === 0) {
      const columns = list(
        this.costColumns.map(({ field }) => field),
        "or",
      );
      throw new InputError(
        `${this.placeOf(row)}: ${show(texts[id.index])} has no cost (${columns}). ${OR_DELETE}`,
      );
    }
    if (kinds.length === 1) return kinds[0];
    const named = type && kinds.find((kind) => kind.type === texts[type.index]?.toLowerCase());
    const fitting = (named ? [named] : kinds).filter((kind) =>
      filled.every(({ field }) => kind.fields.includes(field)),
    );
    const complete = fitting.filter((kind) =>
      kind.required.every((name) => filled.some(({ field }) => field === name)),
    );
    if (complete.length === 1 || fitting.length === 1) return complete[0] ?? fitting[0];
    const fields = list(
      filled.map(({ field }) => field),
      "and",
    );
    throw new InputError(
      `${this.placeOf(row)}: ${fields} do not make one cost. Fill in the columns of just one of ${list(
        kinds.map((kind) => kind.type),
        "and",
      )}, and name it in a column called type.`,
    );
  }

  private readValue(text: string, { field, unit }: Column, into: Record<string, unknown>, row: number): void {
    const bare = unit && text.endsWith(unit) ? text.slice(0, -unit.length).trim() : text;
    if (this.numbers.read(bare, into, field, row)) return;
    const advice = field === "min" || field === "max" ? " For no limit, leave it empty." : "";
    try {
      // A cost's list, such as [[0, 0], [10, 4]].
      into[field] = JSON.parse(text.startsWith("[") ? text : "");
    } catch {
      throw new InputError(
        `${this.placeOf(row)}: ${field} must be a number such as 12.5, but is ${show(text)}.${advice}`,
      );
    }
  }

  private noteExtras(texts: string[], row: number): void {
    for (const { index, meant } of this.header.extras) {
      if (!texts[index] || this.header.kinds.some(({ type }) => type === texts[index])) continue;
      this.ignored.add(index);
      // Also with a unit after it, as in 32 A.
      if (meant && isNumeric(texts[index].replace(/ ?[a-z%]{1,4}$/i, ""))) {
        const title = this.header.titles[index];
        throw new InputError(
          `${this.placeOf(this.headerRow)}: unknown column ${show(title)}, with a number in row ${row}. Did you mean "${meant}"? If not, name it ${show(`#${title}`)} to leave it out.`,
        );
      }
    }
  }
}

/** Stands apart from Table, so that the scenario does not keep the table's cells alive. */
function rowLocator(name: string, rows: number[]): (path: FieldPath) => string {
  return ([field, index]) =>
    field === "agents" && typeof index === "number" ? `${name}, row ${rows[index]}` : name;
}
