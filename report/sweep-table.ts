/** A sweep's rows as a table: for a terminal, a page or a spreadsheet. */
import type { Figures, Row, Sweep } from "../sim/sweep/summary.ts";
import type { Notes } from "./findings.ts";
import { bytes, counted, figure } from "./numbers.ts";
import {
  painter,
  paragraphs,
  type TextOptions,
  tableLines,
  verdictLines,
  warningLines,
} from "./terminal/terminal.ts";

const MOST_NOTES = 5;

const shown = (value: number | null, format = (x: number): string => figure(x, 3)): string =>
  value === null ? "-" : format(value);

export const COLUMNS: [name: string, cell: (row: Figures) => string][] = [
  ["q", (row) => shown(row.q)],
  ["ε", (row) => shown(row.epsilon)],
  ["error", (row) => shown(row.medianError)],
  ["worst", (row) => shown(row.worstError)],
  ["to ε", (row) => shown(row.roundsToEpsilon)],
  ["rounds", (row) => shown(row.rounds)],
  ["bits/link", (row) => shown(row.gradientBitsPerLink)],
  ["messages", (row) => shown(row.messages)],
  ["bytes", (row) => shown(row.socketBytes, bytes)],
  ["at rest", (row) => shown(row.restBytesPerHour, (count) => `${bytes(count)}/h`)],
  ["settled", (row) => `${row.settled}/${row.runs}`],
  ["clipped", (row) => `${row.clipped}`],
];

export const TABLE_NOTE =
  'Medians over the runs that settled, but for the worst error. "to ε" counts the rounds until the error ' +
  "stays within ε; the other costs run until the fleet falls silent. Bytes are all that pass the boards' sockets.";

/** Runs that the release stored counted only the packets that boards publish to each other. */
export function countsSockets({ rows }: Sweep): boolean {
  return rows.some((row) => row.socketBytes !== null) || rows.every((row) => !row.mqttBytes);
}

const PUBLISHED: (typeof COLUMNS)[number] = ["MQTT", (row) => shown(row.mqttBytes, bytes)];

/** Of the sweep's own rows, or of a baseline's. */
export function sweepTable(sweep: Sweep, mostRows: number, rows = sweep.rows) {
  const columns = [...COLUMNS, ...(countsSockets(sweep) ? [] : [PUBLISHED])].filter(
    ([name, cell]) => !(name in sweep.grid) && (name === "error" || rows.some((row) => cell(row) !== "-")),
  );
  const cellsOf = (row: Row): string[] => [
    ...Object.values(row.setting).map(String),
    ...columns.map(([, cell]) => cell(row)),
  ];
  return {
    header: [...Object.keys(rows[0].setting), ...columns.map(([name]) => name)],
    rows: rows.slice(0, mostRows).map(cellsOf),
    rest: rows.length > mostRows ? `and ${figure(rows.length - mostRows)} more; --csv lists all` : undefined,
  };
}

export function sweepVerdict({ rows, seeds, failures }: Sweep) {
  const sum = (name: "runs" | "settled" | "overEpsilon"): number =>
    rows.reduce((all, row) => all + row[name], 0);
  const over = sum("overEpsilon");
  const bounded = rows.some((row) => row.epsilon !== null);
  return {
    good: failures.length === 0 && sum("settled") > 0,
    headline: `${figure(sum("settled"))} of ${counted(sum("runs"), "run")} settled.`,
    detail:
      `${counted(rows.length, "setting")} by ${counted(seeds, "seed")}` +
      (bounded ? `; ${over || "none"} ended above ε without clipping.` : "."),
  };
}

/** A sweep can have a note for each of its runs. */
export function firstNotes({ failures, warnings }: Notes): Notes {
  return { failures: failures.slice(0, MOST_NOTES), warnings: warnings.slice(0, MOST_NOTES) };
}

export function sweepText(sweep: Sweep, options: TextOptions): string {
  const paint = painter(options);
  const { failures, warnings } = firstNotes(sweep);
  return paragraphs([
    verdictLines(sweepVerdict(sweep), failures, paint),
    tableLines(sweepTable(sweep, 200), paint, () => true),
    ...sweep.baselines.map(({ name, rows }) => [
      `The same fleets under ${name}:`,
      ...tableLines(sweepTable(sweep, 200, rows), paint, () => true),
    ]),
    TABLE_NOTE.split(/(?<=\.) /).map((line) => paint("dim", line)),
    warningLines(warnings, paint),
  ]);
}

/** Every cell is a number, or the name of a map or a topology. A swept ε is `wantedEpsilon`; `epsilon` is the bound. */
export function sweepCsv({ rows }: Sweep): string {
  const records = rows.map(({ setting: { epsilon, q, ...setting }, ...figures }) => ({
    ...setting,
    ...(epsilon !== undefined && { wantedEpsilon: epsilon }),
    ...figures,
    q: q ?? figures.q,
  }));
  return [Object.keys(records[0]), ...records.map(Object.values)]
    .map((cells) => `${cells.join(",")}\n`)
    .join("");
}
