/** What `sumkeep tune` prints for a person. */
import type { Tuned } from "../../sim/tune/tune.ts";
import { counted, figure } from "../numbers.ts";
import { COLUMNS } from "../sweep-table.ts";
import { printable } from "../text.ts";
import {
  aligned,
  failureLines,
  painter,
  paragraphs,
  type TextOptions,
  tableLines,
  warningLines,
} from "./terminal.ts";

const fieldsOf = (fields = {}): string => JSON.stringify(fields).replace(/^\{\}$/, "as the planner chooses");

export function tunedText(tuned: Tuned, out: string | undefined, options: TextOptions): string {
  const paint = painter(options);
  const { check, untuned, failures, epsilon } = tuned;
  const headline =
    failures.length > 0
      ? paint("bad", "The goal was missed.")
      : paint("good", `Tuned for ${tuned.minimize}.`);
  const header = ["", ...COLUMNS.map(([name]) => name)];
  const rows = Object.entries({ tuned: check, untuned }).map(([name, row]) => [
    name,
    ...COLUMNS.map(([, cell]) => cell(row)),
  ]);
  return paragraphs([
    [
      `${headline} ${epsilon === null ? "These costs allow no ε." : `ε = ${figure(epsilon, 3)}.`}`,
      ...failureLines(failures, paint),
    ],
    aligned([
      ["protocol", fieldsOf(tuned.protocol)],
      ["channel", fieldsOf(tuned.channel)],
      ...(tuned.weighted ? [["network", "the same links, with weights"]] : []),
    ]),
    [
      `Medians over ${counted(check.runs, "like fleet")} that the search did not see:`,
      ...tableLines({ header, rows }, paint, (column) => column > 0),
    ],
    [out === undefined ? "Add --out FILE to write the scenario." : `Wrote ${printable(out)}.`],
    warningLines(tuned.warnings, paint),
  ]);
}
