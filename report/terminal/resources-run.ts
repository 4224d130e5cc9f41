/** What `sumkeep run` prints for several resources. */
import type { ResourcesResult } from "../../grade/resources/grade.ts";
import {
  type Cells,
  resourceCells,
  resourcesFindingsOf,
  resourcesVerdictOf,
  setpointCells,
} from "../resources-findings.ts";
import { printable } from "../text.ts";
import { aligned, painter, paragraphs, type TextOptions, warningLines } from "./terminal.ts";

const MOST_ROWS = 32;

/** Ends with a line break. */
export function resourcesSummaryOf(result: ResourcesResult, options: TextOptions): string {
  const paint = painter(options);
  const { good, headline, detail } = resourcesVerdictOf(result);
  const linesOf = ({ header, rows, rest }: Cells, names: number): string[] => {
    const [heading, ...lines] = aligned([header, ...rows], (column) => column >= names);
    return [paint("dim", heading), ...lines, ...(rest ? [paint("dim", `  … ${rest}`)] : [])];
  };
  const failures = result.failures.map((failure) => `${paint("bad", "Failure:")} ${printable(failure)}`);
  return paragraphs([
    [`${paint(good ? "good" : "bad", headline)} ${detail}`, ...failures],
    linesOf(setpointCells(result, MOST_ROWS), 2),
    linesOf(resourceCells(result), 1),
    aligned(resourcesFindingsOf(result).map(({ label, value, note }) => [label, `${value}, ${note}`])),
    warningLines(result.warnings, paint),
  ]);
}
