/** Copies a running program, and tells whether two are in the same state, knowing nothing of what is in them. */
import { createHash } from "node:crypto";

type Fields = Record<string, unknown>;

const isObject = (value: unknown): value is Fields => typeof value === "object" && value !== null;

function reachable(value: unknown, found = new Set<unknown>()): Set<unknown> {
  if (!isObject(value) || found.has(value)) return found;
  found.add(value);
  for (const field of Object.values(value)) reachable(field, found);
  return found;
}

export class Copier {
  /** What two boots of one board share, such as its settings, is no part of its state. Nor are functions. */
  private readonly constants = new Map<unknown, string>();

  constructor(oneBoot: unknown, anotherBoot: unknown) {
    const others = reachable(anotherBoot);
    for (const value of reachable(oneBoot))
      if (others.has(value)) this.constants.set(value, `#${this.constants.size}`);
  }

  /** What is reached by two ways is copied once. */
  copy<T>(value: T, copies = new Map<unknown, unknown>()): T {
    if (!isObject(value) || this.constants.has(value)) return value;
    if (copies.has(value)) return copies.get(value) as T;
    const isList = Array.isArray(value) || value instanceof Float64Array;
    const copy = (isList ? value.slice() : { ...value }) as Fields;
    copies.set(value, copy);
    if (Array.isArray(copy)) {
      for (let at = 0; at < copy.length; at++) if (isObject(copy[at])) copy[at] = this.copy(copy[at], copies);
    } else if (!isList) {
      for (const name in copy) if (isObject(copy[name])) copy[name] = this.copy(copy[name], copies);
      Object.setPrototypeOf(copy, Object.getPrototypeOf(value));
    }
    return copy as T;
  }

  fingerprint(value: unknown): string {
    return createHash("sha1").update(this.text(value)).digest("base64");
  }

  private text(value: unknown): string {
    if (typeof value === "string") return `${value.length}"${value}`;
    if (!isObject(value)) return typeof value === "function" ? "" : `${value}`;
    if (value instanceof Float64Array) return value.join();
    const constant = this.constants.get(value);
    if (constant) return constant;
    let text = "[";
    for (const field of Array.isArray(value) ? value : Object.values(value)) text += `${this.text(field)},`;
    return `${text}]`;
  }
}
