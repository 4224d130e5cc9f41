/** Changes a few values in a scenario's own text, and leaves every other character as it was typed. */
import { applyEdits, type Edit, type Node, parseTree } from "jsonc-parser";
import { isMap, isNode, isScalar, parseDocument, visit } from "yaml";
import type { Syntax, Written } from "../source.ts";
import { inlineText } from "./plain-text.ts";

export interface TextChanges {
  /** New values of top-level fields; undefined takes a field out. */
  fields: Record<string, unknown>;
  /** What becomes of a custom cost's `file`, and of `$schema`. */
  repoint: (path: string) => string;
}

/** A field in the text, by offsets. */
interface Field {
  name: string;
  value: unknown;
  isTop: boolean;
  start: number;
  valueStart: number;
  end: number;
}

const SCHEMA_COMMENT = /(?<=^# yaml-language-server: \$schema=)\S+/m;
const PATH_FIELDS = ["file", "$schema"];

const FIELDS_OF: Record<Syntax, (text: string) => { found: Field[]; hasCommas: boolean }> = {
  json(text) {
    const found: Field[] = [];
    const root = parseTree(text, [], { allowTrailingComma: true });
    const walk = ({ type, children = [], parent, offset, length }: Node): void => {
      const [key, item] = children;
      if (type === "property" && (parent === root || PATH_FIELDS.includes(key.value))) {
        const place = { start: offset, valueStart: item.offset, end: offset + length };
        found.push({ name: key.value, value: item.value, isTop: parent === root, ...place });
      }
      children.forEach(walk);
    };
    if (root) walk(root);
    return { found, hasCommas: true };
  },
  yaml(text) {
    const found: Field[] = [];
    const { contents } = parseDocument(text, { uniqueKeys: false });
    visit(contents, {
      Pair(_, { key, value }, parents) {
        if (!isScalar(key) || !key.range || !isNode(value) || !value.range) return;
        const place = { start: key.range[0], valueStart: value.range[0], end: value.range[1] };
        const typed = isScalar(value) ? value.value : undefined;
        found.push({ name: String(key.value), value: typed, isTop: parents.length === 1, ...place });
      },
    });
    return { found, hasCommas: isMap(contents) && Boolean(contents.flow) };
  },
};

/** With its comma, and with its whole line if it has that to itself. */
function removal(text: string, { start, end }: Field): Edit {
  const [before, after] = [text.slice(0, start), text.slice(end)];
  const indent = before.slice(before.lastIndexOf("\n") + 1);
  const comma = /^\s*,[ \t]*/.exec(after)?.[0];
  const lastComma = comma === undefined && /^\s*\}/.test(after) && before.trimEnd().endsWith(",");
  if (lastComma)
    return { offset: before.lastIndexOf(","), length: end - before.lastIndexOf(","), content: "" };
  const rest = /^[ \t]*,?[ \t]*((#|\/\/).*)?(\r?\n|$)/.exec(after)?.[0];
  return rest !== undefined && indent.trim() === ""
    ? { offset: start - indent.length, length: indent.length + end - start + rest.length, content: "" }
    : { offset: start, length: end - start + (comma?.length ?? 0), content: "" };
}

/** An anchor or a merge key can defeat this, so the caller must read the outcome back. */
export function editedText({ text, syntax }: Written, { fields, repoint }: TextChanges): string {
  const { found, hasCommas } = FIELDS_OF[syntax](text);
  const edits = found.flatMap((field): Edit[] => {
    const { name, value, isTop, valueStart, end } = field;
    const isPath = PATH_FIELDS.includes(name) && typeof value === "string";
    const wanted = isPath ? repoint(value) : isTop && name in fields ? fields[name] : value;
    if (isTop && name in fields && wanted === undefined) return [removal(text, field)];
    if (wanted === value) return [];
    return [{ offset: valueStart, length: end - valueStart, content: inlineText(wanted, syntax, name) }];
  });

  const first = found[0]?.start ?? 0;
  const indent = text.slice(text.lastIndexOf("\n", first) + 1, first);
  const isOwnLine = indent.trim() === "";
  const [lead, trail] = isOwnLine ? [indent, /\r?\n/.exec(text)?.[0] ?? "\n"] : ["", " "];
  const added = Object.entries(fields)
    .filter(
      ([name, value]) => value !== undefined && !found.some((field) => field.isTop && field.name === name),
    )
    .map(
      ([name, value]) => `${inlineText(name, syntax)}: ${inlineText(value, syntax)}${hasCommas ? "," : ""}`,
    );
  const content = added.map((field) => lead + field + trail).join("");
  const edited = applyEdits(text, [{ offset: first - lead.length, length: 0, content }, ...edits]);
  return edited.replace(SCHEMA_COMMENT, repoint);
}
