/** Turns the schema's findings into sentences. */

import type { z } from "zod";
import { DECIMAL } from "../decimal.ts";
import type { FieldPath, Locate } from "../scenario.ts";
import { isRecord } from "../source.ts";
import { list, nearest, pathText, show } from "../wording.ts";

const KINDS: Record<string, string> = {
  number: "a number such as 12.5",
  int: "a whole number",
  string: "text",
  boolean: "true or false",
  array: "a list",
  tuple: "a list",
  object: "an object with named fields",
};

/** The part of a message that needs the schema at hand: what would work. */
export const expectation: z.core.$ZodErrorMap = (issue) => {
  const inst = issue.inst as z.ZodType | undefined;
  switch (issue.code) {
    case "unrecognized_keys": {
      const names = Object.keys((inst as z.ZodObject).shape).filter((name) => name !== "$schema");
      return suggest(issue.keys[0], names, `The fields here are ${names.join(", ")}.`);
    }
    case "invalid_type":
      return `must be ${KINDS[issue.expected] ?? issue.expected}`;
    case "invalid_value":
      return `must be ${list(issue.values.map(String), "or")}`;
    case "invalid_union":
      return Array.isArray(issue.options) ? `must be ${list(issue.options.map(String), "or")}` : undefined;
    case "too_small":
      return bound(issue.origin, issue.inclusive === false ? "above" : "at least", issue.minimum);
    case "too_big":
      return bound(issue.origin, issue.inclusive === false ? "below" : "at most", issue.maximum);
    default:
      return undefined;
  }
};

function bound(origin: string, relation: string, limit: number | bigint): string {
  if (origin === "array") return `must have ${relation} ${limit} ${limit === 1 ? "item" : "items"}`;
  return origin === "string" ? `must have ${relation} ${limit} characters` : `must be ${relation} ${limit}`;
}

function suggest(typed: unknown, names: string[], otherwise: string): string {
  const near = typeof typed === "string" ? nearest(typed, names) : undefined;
  return near ? `Did you mean "${near}"?` : otherwise;
}

function valueAt(root: unknown, path: FieldPath): unknown {
  return path.reduce((value, key) => (value as Record<string, unknown> | undefined)?.[key], root);
}

/** `base` leads from `root` to the value that the schema was given. */
export function explain(issue: z.core.$ZodIssue, root: unknown, base: FieldPath, locate: Locate): string {
  const path = [...base, ...(issue.path as FieldPath)];
  if (issue.code === "unrecognized_keys") {
    const [key] = issue.keys;
    return `${locate([...path, key])}: unknown field ${show(key)}. ${issue.message}`;
  }
  const value = valueAt(root, path);
  // The place already tells one agent from another.
  const inAgent = path[0] === "agents" && path.length > 2;
  const name = pathText(inAgent ? path.slice(2) : path) || "the scenario";
  const subject = `${locate(path)}: ${name}`;
  if (value === undefined) return `${subject} is missing. It ${issue.message}.`;
  const shown = typeof value === "string" && value.length < 60 && DECIMAL.test(value) ? value : show(value);
  const choices = "values" in issue ? issue.values : "options" in issue ? issue.options : undefined;
  const hint = choices ? suggest(value, choices.map(String), "") : "";
  const sized = Array.isArray(value) && issue.code !== "invalid_type";
  const found = sized || (isRecord(value) && issue.code === "custom") ? "" : `, but is ${shown}`;
  return `${subject} ${issue.message}${found}. ${hint}`.trim();
}
