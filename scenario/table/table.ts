/** From a table's rows to agents, whichever kind of file the rows come from. */

import { InputError } from "../input-error.ts";
import { MAX_AGENTS, tooMany } from "../size-limits.ts";
import type { Source } from "../source.ts";
import { list, show } from "../wording.ts";
import { type Cell, cellText, flagOf, isFiller, type Rows, rowLocator, type TableFormat } from "./format.ts";
import { type CostKind, fitOf, type Header, readHeader } from "./header.ts";
import { type DecimalMark, isNumeric, TableNumbers } from "./numbers.ts";
import { type Column, notUsed, refuseSlip } from "./titles.ts";
import { dropTotals, namesTotal, type TableAgent } from "./totals-row.ts";

const USUAL_TITLES = "The usual titles are id, max, min, minOn, step, priority and weight.";
const OR_DELETE = "Give one or, if the row holds a note, units or totals, delete it.";

class Table implements Rows {
  private readonly header: Header;
  private readonly numbers = new TableNumbers((row) => this.placeOf(row), "no limit");
  private readonly agents: TableAgent[] = [];
  /** Each agent's row, counted from 1 as a spreadsheet shows it. */
  private readonly rows: number[] = [];
  private readonly ignored = new Set<number>();
  private ignoresNumbers = false;
  private readonly warnings: string[] = [];
  private readonly name: string;
  private readonly headerRow: number;
  private readonly version?: number;

  constructor(name: string, titles: string[], headerRow: number, version?: number) {
    this.name = name;
    this.headerRow = headerRow;
    this.version = version;
    this.header = readHeader(titles, this.placeOf(headerRow), version);
  }

  readonly placeOf = (row: number): string => `${this.name}, row ${row}`;

  add(cells: Cell[], row: number): boolean {
    const { header } = this;
    const texts = cells.map(cellText);
    if (isFiller(texts, header.titles)) return false;
    const id = texts[header.id.index] ?? "";
    const filled = header.costs.filter(({ index }) => texts[index]);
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

    const agent: TableAgent = { id };
    if (header.kinds.length > 0) agent.cost = { type: this.kindOf(texts, filled, row).type };
    else if (!header.values.some(({ index }) => texts[index]))
      throw this.lacking(id, "number", header.values, row);
    for (const column of header.values) {
      const into = agent.cost && header.costs.includes(column) ? agent.cost : agent;
      this.numbers.readCell(cells[column.index], texts[column.index], column, into, row);
    }
    this.readWiring(texts, agent, row);
    this.noteExtras(texts, row);
    this.agents.push(agent);
    this.rows.push(row);
    return true;
  }

  finish(usual: (cell: string) => DecimalMark | undefined): Source {
    const { agents, rows, name, placeOf } = this;
    const { titles, unit, kinds } = this.header;
    if (agents.length === 0)
      throw new InputError(`${name} has no agents below its header (row ${this.headerRow}).`);
    const warnings = [
      ...this.warnings,
      ...this.numbers.settle(usual),
      ...dropTotals(agents, rows, placeOf),
      ...notUsed(name, titles, this.ignored),
      ...this.advice(),
    ];
    const isNewer = kinds.length === 0 && this.version === undefined;
    const value = { ...(isNewer && { version: 2 }), ...(unit && { unit }), agents };
    return { value, locate: rowLocator(name, "agents", rows), warnings };
  }

  private lacking(id: string, what: string, columns: Column[], row: number): InputError {
    const fields = list(
      columns.map(({ field }) => field),
      "or",
    );
    const orNewer =
      what === "cost" && fields === "weight" ? " With --scenario-version 2, an empty weight is 1." : "";
    return new InputError(
      `${this.placeOf(row)}: ${show(id)} has no ${what} (${fields}). ${OR_DELETE}${orNewer}`,
    );
  }

  private kindOf(texts: string[], filled: Column[], row: number): CostKind {
    const { kinds, costs, type, id } = this.header;
    if (filled.length === 0) throw this.lacking(texts[id.index], "cost", costs, row);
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

  private readWiring(texts: string[], agent: TableAgent, row: number): void {
    for (const { index, field, title } of this.header.wiring) {
      const text = texts[index];
      if (!text) continue;
      const path = field.split(".");
      const [name, part] = [path[0], path[path.length - 1]];
      if (part === "topic" && isNumeric(text)) {
        throw new InputError(
          `${this.placeOf(row)}: ${name} must be an MQTT topic, but is ${text}. If the column holds something else, name it ${show(`#${title}`)} to leave it out.`,
        );
      }
      let into: Record<string, unknown> = agent;
      for (const key of path.slice(0, -1)) {
        into[key] ??= {};
        into = Object(into[key]);
      }
      into[part] = part === "flag" ? flagOf(text) : part === "map" ? this.mapOf(text, row) : text;
    }
  }

  private mapOf(text: string, row: number): unknown {
    try {
      return JSON.parse(text);
    } catch {
      throw new InputError(
        `${this.placeOf(row)}: demand.map must be JSON, such as {"1": false, "2": true}, but is ${show(text)}.`,
      );
    }
  }

  private noteExtras(texts: string[], row: number): void {
    const { extras, kinds, titles } = this.header;
    for (const extra of extras) {
      const text = texts[extra.index];
      if (!text || kinds.some(({ type }) => type === text)) continue;
      this.ignored.add(extra.index);
      this.ignoresNumbers ||= isNumeric(text);
      refuseSlip(extra, titles[extra.index], text, this.placeOf(this.headerRow), row);
    }
  }

  /** What a column that was left out may have been meant for. */
  private advice(): string[] {
    const { kinds, newer } = this.header;
    const waiting = newer.filter(({ index }) => this.ignored.has(index)).map(({ title }) => show(title));
    if (waiting.length > 0)
      return [
        `${this.name}: a table with costs or weights is version 1. To use ${list(waiting, "and")}, add --scenario-version 2.`,
      ];
    if (kinds.length > 0 || !this.ignoresNumbers) return [];
    return [
      `${this.name}: no column holds a cost, so the total is shared by priority and weight. ${USUAL_TITLES}`,
    ];
  }
}

/** `version` is the one that was asked for, if any. */
export function agentsFormat(version?: number): TableFormat {
  return {
    of: "agents",
    example: "id, max or id, a, b, min, max",
    fitOf,
    dateText: (date) => date.toJSON()?.slice(0, 10) ?? "a date",
    open: (name, titles, headerRow) => new Table(name, titles, headerRow, version),
  };
}
