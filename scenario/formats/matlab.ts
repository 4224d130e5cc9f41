/** Finds literal matrices in MATLAB source, without running it. */

import { InputError } from "../input-error.ts";
import { show } from "../wording.ts";

export interface MatrixRow {
  cells: string[];
  /** "case9.m, mpc.gen row 2 (line 44)" */
  place: string;
}

interface Line {
  code: string;
  number: number;
}

/** The matrices assigned to the named fields of the case's struct. Refuses code that could change them. */
export function readMatrices(text: string, file: string, names: string[]): Map<string, MatrixRow[]> {
  const lines = codeLines(text);
  const struct =
    lines.map(({ code }) => /^\s*function\s+\[?\s*(\w+)\s*\]?\s*=/.exec(code)?.[1]).find(Boolean) ?? "mpc";
  const literal = new RegExp(`^\\s*${struct}\\.(${names.join("|")})\\s*=\\s*\\[`);
  const target = `(?<![\\w.])${struct}(?:\\.(?:${names.join("|")})\\b.*|[\\s\\]]*)`;
  const assignment = new RegExp(`${target}(?<![=<>~!])=(?!=|\\s*struct[\\s()]*$)`);
  const matrices = new Map<string, MatrixRow[]>();
  let open: { name: string; rows: MatrixRow[]; line: number } | undefined;
  let branches = false;

  for (const { code, number } of lines) {
    const refusal = (): InputError =>
      new InputError(
        `${file}, line ${number}: the case is computed by code (${show(code.trim())}), and the file is never run. Write it out with MATPOWER's savecase.`,
      );
    // A semicolon ends a statement, or a row inside a matrix.
    for (let part of code.split(";")) {
      if (!open) {
        const start = literal.exec(part);
        branches ||= /^\s*(if|for|while|switch)\b/.test(part);
        const assigns = assignment.test(part) && !/^\s*function\b/.test(part);
        if (start ? branches || matrices.has(start[1]) : assigns) throw refusal();
        if (!start) continue;
        open = { name: `${struct}.${start[1]}`, rows: [], line: number };
        matrices.set(start[1], open.rows);
        part = part.slice(start[0].length);
      }
      const [row, after] = part.split("]");
      const cells = row.split(/[\s,]+/).filter(Boolean);
      if (row.includes("="))
        throw new InputError(`${file}, line ${open.line}: ${open.name} has no closing ].`);
      // Spaced arithmetic, as in `100 - 5`, would shift every later column.
      if (cells.some((cell) => /^[*/^]|[-+*/^]$/.test(cell))) throw refusal();
      if (cells.length > 0) {
        open.rows.push({
          cells,
          place: `${file}, ${open.name} row ${open.rows.length + 1} (line ${number})`,
        });
      }
      if (after === undefined) continue;
      if (after.trim() !== "") throw refusal();
      open = undefined;
    }
  }
  if (open)
    throw new InputError(`${file}, line ${open.line}: ${open.name} has no closing ]. Is the file cut short?`);
  return matrices;
}

/** Drops comments and quoted text, and joins each line that ends in `...` with the next. */
function codeLines(text: string): Line[] {
  const lines: Line[] = [];
  let commentDepth = 0;
  let continued = false;
  for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
    const block = /^\s*[%#]([{}])\s*$/.exec(line)?.[1];
    if (block) commentDepth = Math.max(0, commentDepth + (block === "{" ? 1 : -1));
    if (block || commentDepth > 0) continue;
    const bare = line.replace(/(?<![\w\])])'[^']*'|"[^"]*"/g, "''");
    const end = /[%#]|\.\.\./.exec(bare);
    const code = bare.slice(0, end?.index);
    if (continued) lines[lines.length - 1].code += ` ${code}`;
    else lines.push({ code, number: index + 1 });
    continued = end?.[0] === "...";
  }
  return lines;
}
