/** YAML 1.2, with anchors and merge keys. */

import { isAlias, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, type YAMLMap } from "yaml";
import { keepSpelling } from "../decimal.ts";
import { InputError } from "../input-error.ts";
import type { FieldPath } from "../scenario.ts";
import { MAX_NESTING, MAX_YAML_BYTES, tooDeep, tooLarge } from "../size-limits.ts";
import { isRecord, type Source, setField } from "../source.ts";
import { show } from "../wording.ts";

export function readYaml(text: string, file: string): Source {
  if (Buffer.byteLength(text) > MAX_YAML_BYTES) {
    throw tooLarge(file, MAX_YAML_BYTES, "Write a fleet of this size as JSON or CSV.");
  }
  const lineCounter = new LineCounter();
  // The library's own search for repeated keys takes quadratic time.
  const options = { lineCounter, prettyErrors: false, uniqueKeys: false };
  const source = text.replace(/\r\n?/g, "\n");
  const document = parseDocument(source, options);
  const lineAt = (offset: number): string => `${file}, line ${lineCounter.linePos(offset).line}`;
  const placeOf = (node: unknown): string => (isNode(node) && node.range ? lineAt(node.range[0]) : file);

  const [fault] = [...document.errors, ...document.warnings];
  if (fault?.code === "RESOURCE_EXHAUSTION") throw tooDeep(lineAt(fault.pos[0]));
  if (fault) {
    let cause = fault.code === "MULTIPLE_DOCS" ? "a second document begins here; keep one" : fault.message;
    if (/^.*\u00A0/.test(source.slice(fault.pos[0])))
      cause = "a no-break space stands here; type a plain one";
    throw new InputError(`${lineAt(fault.pos[0])}: not valid YAML: ${cause}.`);
  }

  /** An alias shares its anchor's value, so no nest of aliases can grow in memory. */
  const anchors = new Map<string, unknown>();

  function convert(node: unknown, depth: number): unknown {
    if (!isNode(node)) return null;
    if (isAlias(node)) {
      if (anchors.has(node.source)) return anchors.get(node.source);
      throw new InputError(`${placeOf(node)}: no anchor named ${show(node.source)} ends before this alias.`);
    }
    let value: unknown;
    if (isScalar(node)) value = typeof node.value === "number" ? keepSpelling(node.source ?? "") : node.value;
    else if (depth >= MAX_NESTING) throw tooDeep(placeOf(node));
    else if (isMap(node)) value = convertMap(node, depth + 1);
    else value = node.items.map((item) => convert(item, depth + 1));
    if (node.anchor) anchors.set(node.anchor, value);
    return value;
  }

  function convertMap(map: YAMLMap, depth: number): Record<string, unknown> {
    const record: Record<string, unknown> = {};
    const bases: Record<string, unknown>[] = [];
    for (const pair of map.items) {
      const key = isScalar(pair.key) ? String(pair.key.source) : show(convert(pair.key, depth));
      if (Object.hasOwn(record, key)) {
        throw new InputError(`${placeOf(pair.key)}: the field ${show(key)} is given twice. Keep one.`);
      }
      const value = convert(pair.value, depth);
      const merged = key === "<<" ? [value].flat() : undefined;
      if (merged?.every(isRecord)) bases.push(...merged);
      else setField(record, key, value);
    }
    for (const [key, value] of bases.flatMap((base) => Object.entries(base))) {
      if (!Object.hasOwn(record, key)) setField(record, key, value);
    }
    return record;
  }

  function locate(path: FieldPath): string {
    let node: unknown = document.contents;
    let found: unknown;
    for (const key of path) {
      if (isMap(node)) {
        const pair = node.items.find((item) => isScalar(item.key) && item.key.source === key);
        found = pair?.key ?? found;
        node = pair?.value;
      } else if (isSeq(node) && typeof key === "number") {
        node = node.items[key];
        found = node ?? found;
      } else break;
    }
    return placeOf(found);
  }

  return {
    value: convert(document.contents, 0),
    locate,
    warnings: [],
    written: { syntax: "yaml", text: source },
  };
}
