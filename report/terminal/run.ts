/** What `sumkeep run` prints for a person. */
import type { Result } from "../../grade/result.ts";
import { agentTable } from "../agent-table.ts";
import { findingsOf, verdictOf } from "../findings.ts";
import { printable } from "../text.ts";
import { aligned, painter, paragraphs, type TextOptions, warningLines } from "./terminal.ts";

/** Ends with a line break. */
export function summaryOf(result: Result, options: TextOptions): string {
  const paint = painter(options);
  const { good, headline, detail } = verdictOf(result);
  const { header, rows, rest } = agentTable(result, { mostRows: 24, idColumns: 32, limits: false });
  const [heading, ...agents] = aligned([header, ...rows], (i) => i > 0 && i < header.length - 1);
  const findings = findingsOf(result);
  return paragraphs([
    [
      `${paint(good ? "good" : "bad", headline)} ${printable(detail)}`,
      ...result.failures.map((failure) => `${paint("bad", "Failure:")} ${printable(failure)}`),
    ],
    [paint("dim", heading), ...agents, ...(rest ? [paint("dim", `  … ${rest}; --json lists all`)] : [])],
    aligned(findings.map(({ label, value, note }) => [label, `${value}, ${note}`])).map((line, i) =>
      findings[i].bad ? paint("bad", line) : line,
    ),
    warningLines(result.warnings, paint),
  ]);
}
