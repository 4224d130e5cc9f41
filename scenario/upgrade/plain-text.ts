/** Writes a scenario anew, with a line for each field, agent and event. */
import { isRecord, type Syntax } from "../source.ts";

/** Elsewhere, text that looks like a number is one, with its digits as they were typed. */
const TEXT_FIELDS = new Set(["id", "name", "unit", "agent", "peer", "file", "links", "schedule"]);
const JSON_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/i;
const YAML_WORD = /^(?!(true|false|null|yes|no|on|off|y|n)$)[a-z][\w-]*$/i;

export function inlineText(value: unknown, syntax: Syntax, field = ""): string {
  if (Array.isArray(value)) return `[${value.map((item) => inlineText(item, syntax, field)).join(", ")}]`;
  if (isRecord(value)) {
    const fields = Object.entries(value).flatMap(([name, item]) =>
      item === undefined ? [] : `${inlineText(name, syntax)}: ${inlineText(item, syntax, name)}`,
    );
    return `{ ${fields.join(", ")} }`;
  }
  if (typeof value !== "string") return JSON.stringify(value);
  const isBare =
    (!TEXT_FIELDS.has(field) && JSON_NUMBER.test(value)) || (syntax === "yaml" && YAML_WORD.test(value));
  return isBare ? value : JSON.stringify(value);
}

export function plainText(scenario: object, syntax: Syntax): string {
  const fields = Object.entries(scenario).flatMap(([name, value]) => {
    if (value === undefined) return [];
    const key = inlineText(name, syntax);
    if (!Array.isArray(value) || value.length === 0) return `${key}: ${inlineText(value, syntax, name)}`;
    const items = value.map((item) => inlineText(item, syntax, name));
    return syntax === "yaml"
      ? `${key}:\n  - ${items.join("\n  - ")}`
      : `${key}: [\n    ${items.join(",\n    ")}\n  ]`;
  });
  return syntax === "yaml" ? `${fields.join("\n")}\n` : `{\n  ${fields.join(",\n  ")}\n}\n`;
}
