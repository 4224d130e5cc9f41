/** Columns and color for a terminal. */
import type { Finding, Verdict } from "../findings.ts";
import { type Cells, printable, widthOf } from "../text.ts";

export interface TextOptions {
  color: boolean;
}

const CODES = { bold: "1", dim: "2", good: "1;32", bad: "1;31", warn: "33" };
export type Paint = (style: keyof typeof CODES, text: string) => string;

export function painter({ color }: TextOptions): Paint {
  return (style, text) => (color ? `\x1b[${CODES[style]}m${text}\x1b[0m` : text);
}

/** One line per row. Columns are flush left, but for those that `isRight` picks. */
export function aligned(rows: string[][], isRight = (_column: number): boolean => false): string[] {
  const cells = rows.map((row) => row.map(printable));
  const widths = (cells[0] ?? []).map((_, i) => Math.max(...cells.map((row) => widthOf(row[i]))));
  const padded = (cell: string, i: number): string => {
    const gap = " ".repeat(widths[i] - widthOf(cell));
    return isRight(i) ? gap + cell : cell + gap;
  };
  return cells.map((row) => `  ${row.map(padded).join("  ")}`.trimEnd());
}

export function tableLines(
  { header, rows, rest }: Cells,
  paint: Paint,
  isRight?: (column: number) => boolean,
): string[] {
  const [heading, ...lines] = aligned([header, ...rows], isRight);
  return [paint("dim", heading), ...lines, ...(rest ? [paint("dim", `  … ${rest}`)] : [])];
}

export function verdictLines(
  { good, headline, detail }: Verdict,
  failures: string[],
  paint: Paint,
): string[] {
  return [`${paint(good ? "good" : "bad", headline)} ${printable(detail)}`, ...failureLines(failures, paint)];
}

export function findingLines(findings: Finding[], paint: Paint): string[] {
  const lines = aligned(findings.map(({ label, value, note }) => [label, `${value}, ${note}`]));
  return lines.map((line, i) => (findings[i].bad ? paint("bad", line) : line));
}

export function failureLines(failures: string[], paint: Paint): string[] {
  return failures.map((failure) => `${paint("bad", "Failure:")} ${printable(failure)}`);
}

export function warningLines(warnings: string[], paint: Paint): string[] {
  return warnings.map((warning) => `${paint("warn", "Warning:")} ${printable(warning)}`);
}

/** Blocks of lines with a blank line between them, and a line break at the end. */
export function paragraphs(blocks: string[][]): string {
  return blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join("\n")}\n`)
    .join("\n");
}
