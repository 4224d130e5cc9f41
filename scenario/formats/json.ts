/** JSON, with comments and trailing commas allowed. */

import * as jsonc from "jsonc-parser";
import { keepSpelling } from "../decimal.ts";
import { InputError } from "../input-error.ts";
import type { FieldPath } from "../scenario.ts";
import { MAX_LINKS, MAX_NESTING, tooDeep, tooMany } from "../size-limits.ts";
import { type Source, setField } from "../source.ts";
import { pathText, show } from "../wording.ts";

const OPTIONS = { allowTrailingComma: true };

const SYNTAX_FAULTS: Record<string, string> = {
  InvalidSymbol: "names and text need straight double quotes, and numbers look like 12.5",
  InvalidNumberFormat: "a number is malformed",
  PropertyNameExpected: "a field's name in double quotes should come here",
  ValueExpected: "a value should come here",
  ColonExpected: "a colon should come here",
  CommaExpected: "a comma should come before this",
  CloseBraceExpected: "a closing } is missing",
  CloseBracketExpected: "a closing ] is missing",
  EndOfFileExpected: "the scenario has already ended",
  UnexpectedEndOfComment: "a comment is not closed",
  UnexpectedEndOfString: "a closing quote is missing",
  UnexpectedEndOfNumber: "a number is cut short",
};

export function readJson(text: string, file: string): Source {
  const top: unknown[] = [];
  const open: (unknown[] | Record<string, unknown>)[] = [top];
  let key = "";

  function add(value: unknown): void {
    const parent = open[open.length - 1];
    if (!Array.isArray(parent)) setField(parent, key, value);
    else if (parent.push(value) > MAX_LINKS) throw tooMany(file, "items in one list", MAX_LINKS);
  }
  function begin(container: unknown[] | Record<string, unknown>, line: number): void {
    if (open.length > MAX_NESTING) throw tooDeep(`${file}, line ${line + 1}`);
    add(container);
    open.push(container);
  }

  const visitor: jsonc.JSONVisitor = {
    onObjectBegin: (_offset, _length, line) => begin({}, line),
    onArrayBegin: (_offset, _length, line) => begin([], line),
    onObjectEnd: () => open.pop(),
    onArrayEnd: () => open.pop(),
    onObjectProperty(name, _offset, _length, line) {
      if (Object.hasOwn(open[open.length - 1], name)) {
        throw new InputError(`${file}, line ${line + 1}: the field ${show(name)} is given twice. Keep one.`);
      }
      key = name;
    },
    onLiteralValue(value, offset, length) {
      add(typeof value === "number" ? keepSpelling(text.slice(offset, offset + length)) : value);
    },
    onError(code, offset, length, line, column) {
      const cause = SYNTAX_FAULTS[jsonc.printParseErrorCode(code)] ?? "text holds a bad character or escape";
      const found = length > 0 ? show(text.slice(offset, offset + length)) : "its end";
      throw new InputError(
        `${file}, line ${line + 1}, column ${column + 1}: not valid JSON at ${found}: ${cause}.`,
      );
    },
  };
  jsonc.visit(text, visitor, OPTIONS);
  return { value: top[0], locate: locator(text, file), warnings: [], written: { syntax: "json", text } };
}

/** Where a value begins. Lines count from 0. */
interface Spot {
  offset: number;
  line: number;
  children?: Map<string | number, Spot>;
}

/** Finds lines only when asked, and scans each object or list at most once. */
function locator(text: string, file: string): (path: FieldPath) => string {
  const root: Spot = { offset: 0, line: 0 };
  return (path) => {
    let spot = root;
    for (const key of path) {
      spot.children ??= childrenOf(text, spot);
      const child = spot.children.get(key);
      if (!child) break;
      spot = child;
    }
    if (spot === root) return file;
    // A line number says little about a file that is all one line.
    const index = path.findLastIndex((key) => typeof key === "number");
    const item = spot.line === 0 && index >= 0 ? `, ${pathText(path.slice(0, index + 1))}` : "";
    return `${file}, line ${spot.line + 1}${item}`;
  };
}

const CLOSED = Symbol("the end of the value");

function childrenOf(text: string, parent: Spot): Map<string | number, Spot> {
  const children = new Map<string | number, Spot>();
  let depth = 0;
  let key: string | undefined;

  function step(change: number, offset?: number, line = 0): void {
    if (depth === 1 && offset !== undefined) {
      children.set(key ?? children.size, { offset: parent.offset + offset, line: parent.line + line });
    }
    depth += change;
    if (depth === 0) throw CLOSED;
  }

  const visitor: jsonc.JSONVisitor = {
    onObjectBegin: (offset, _length, line) => step(1, offset, line),
    onArrayBegin: (offset, _length, line) => step(1, offset, line),
    onObjectEnd: () => step(-1),
    onArrayEnd: () => step(-1),
    onLiteralValue: (_value, offset, _length, line) => step(0, offset, line),
    onObjectProperty(name) {
      if (depth === 1) key = name;
    },
  };
  try {
    jsonc.visit(text.slice(parent.offset), visitor, OPTIONS);
  } catch (thrown) {
    if (thrown !== CLOSED) throw thrown;
  }
  return children;
}
