/** The pieces that messages about a file are made of. */

import { distance } from "fastest-levenshtein";
import type { FieldPath } from "./scenario.ts";

const SHOWN_CHARACTERS = 60;
const SHOWN_ITEMS = 12;

/** A user's value, short and safe to print on a terminal. */
export function show(value: unknown): string {
  if (Array.isArray(value)) return "a list";
  if (value === null || value === "") return "empty";
  if (typeof value === "object") return "an object";
  if (typeof value !== "string") return String(value);
  const text = value.length > SHOWN_CHARACTERS ? `${value.slice(0, SHOWN_CHARACTERS)}…` : value;
  const escaped = text.replace(/[\p{Cc}\p{Cf}]/gu, (mark) => `\\u{${mark.codePointAt(0)?.toString(16)}}`);
  return `"${escaped}"`;
}

/** "a, b and c" */
export function list(items: readonly string[], word: "and" | "or"): string {
  if (items.length > SHOWN_ITEMS) {
    return `${items.slice(0, SHOWN_ITEMS).join(", ")} ${word} ${items.length - SHOWN_ITEMS} more`;
  }
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} ${word} ${items.at(-1)}`;
}

/** "agents[3].cost.a" */
export function pathText(path: FieldPath): string {
  return path.map((key, at) => (typeof key === "number" ? `[${key}]` : at ? `.${key}` : key)).join("");
}

/** The name that `typed` is most likely a slip for, if any is near. */
export function nearest(typed: string, names: readonly string[]): string | undefined {
  const word = typed.trim().toLowerCase();
  const sorted = (text: string): string => [...text].sort().join("");
  let best: string | undefined;
  let least = Number.POSITIVE_INFINITY;
  for (const name of names) {
    const known = name.toLowerCase();
    const edits = distance(word, known);
    const swapped = edits === 2 && sorted(word) === sorted(known);
    const cut =
      Math.min(word.length, known.length) >= 3 && (word.startsWith(known) || known.startsWith(word));
    if (edits < least && (edits <= known.length / 3 || swapped || cut)) {
      best = name;
      least = edits;
    }
  }
  return best;
}
