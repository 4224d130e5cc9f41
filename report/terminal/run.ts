/** What `sumkeep run` prints for a person. Each text ends with a line break. */
import type { ResourcesResult } from "../../grade/resources/result.ts";
import type { Result } from "../../grade/result.ts";
import type { TableClock } from "../../scenario/scenario.ts";
import { agentTable } from "../agent-table.ts";
import { outcomeOf, verdictOf, workingsOf } from "../findings.ts";
import {
  resourceCells,
  resourcesFindingsOf,
  resourcesVerdictOf,
  setpointCells,
} from "../resources-findings.ts";
import { withNotesOn } from "../table-clock.ts";
import {
  findingLines,
  painter,
  paragraphs,
  type TextOptions,
  tableLines,
  verdictLines,
  warningLines,
} from "./terminal.ts";

export function summaryOf(result: Result, options: TextOptions, clock?: TableClock): string {
  const { failures, warnings } = withNotesOn(clock, result);
  const paint = painter(options);
  const { header, rows, rest } = agentTable(result, { mostRows: 24, idColumns: 32, limits: false });
  const agents = { header, rows, rest: rest && `${rest}; --json lists all` };
  return paragraphs([
    verdictLines(verdictOf(result), failures, paint),
    tableLines(agents, paint, (column) => column > 0 && column < header.length - 1),
    findingLines(outcomeOf(result, clock), paint),
    findingLines(workingsOf(result), paint),
    warningLines(warnings, paint),
  ]);
}

export function resourcesSummaryOf(result: ResourcesResult, options: TextOptions): string {
  const paint = painter(options);
  return paragraphs([
    verdictLines(resourcesVerdictOf(result), result.failures, paint),
    tableLines(setpointCells(result, 32), paint, (column) => column > 1),
    tableLines(resourceCells(result), paint, (column) => column > 0),
    findingLines(resourcesFindingsOf(result), paint),
    warningLines(result.warnings, paint),
  ]);
}
