import type { Locate, TableClock } from "./scenario.ts";

export type Syntax = "json" | "yaml";

/** A scenario file as it was typed. */
export interface Written {
  syntax: Syntax;
  text: string;
}

/** What a reader makes of a file, before the schema has seen it. */
export interface Source {
  /** Shaped like a scenario. A number that a float would spell differently stays as its text. */
  value: unknown;
  locate: Locate;
  warnings: string[];
  written?: Written;
  clock?: TableClock;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Sets a field even if it is named `__proto__`, so that the schema sees it and refuses it. */
export function setField(record: Record<string, unknown>, key: string, value: unknown): void {
  if (key === "__proto__") Object.defineProperty(record, key, { value, enumerable: true });
  else record[key] = value;
}
