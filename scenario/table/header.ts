/** Which column of a table holds which field. */

import type { z } from "zod";
import { InputError } from "../input-error.ts";
import { agentSchema, toJsonSchema } from "../schema/schema.ts";
import { AGENT_FIELDS_2 } from "../schema/version-2.ts";
import { list, nearest, show } from "../wording.ts";

type JsonSchema = z.core.JSONSchema.JSONSchema;

export interface CostKind {
  type: string;
  fields: string[];
  required: string[];
}

export interface Column {
  index: number;
  title: string;
  field: string;
  unit?: string;
}

export interface Header {
  titles: string[];
  id: Column;
  /** Names a row's cost, where its filled cells would not tell. */
  type?: Column;
  /** Those that hold an agent's numbers, and its cost's. */
  values: Column[];
  /** The costs that the table has the columns for. */
  kinds: CostKind[];
  /** The other columns; `meant` is the absent field that one looks like. */
  extras: { index: number; meant?: string }[];
  unit?: string;
}

const agentProperties = toJsonSchema(agentSchema).properties as Record<string, JsonSchema>;

const COST_KINDS: CostKind[] = (agentProperties.cost.oneOf ?? [])
  .map(
    ({ properties = {}, required = [] }) => ({
      type: String((properties.type as JsonSchema).const),
      fields: Object.keys(properties).filter((name) => name !== "type"),
      required: required.filter((name) => name !== "type"),
    }),
    // A custom cost names a file to run, which nobody expects of a spreadsheet.
  )
  .filter(({ type }) => type !== "custom");

/** An agent's own numbers: min, max and the like. */
export const AGENT_FIELDS = Object.keys(agentProperties).filter(
  (name) => agentProperties[name].pattern && !(name in AGENT_FIELDS_2),
);

const FIELDS = ["id", "type", ...AGENT_FIELDS, ...COST_KINDS.flatMap((kind) => kind.fields)];
const AMOUNT_FIELDS = ["min", "max", "start", "step", "minOn"];

/** Taken only when no column has the field's own name; the earlier alias wins. */
const ALIASES: Record<string, string[] | undefined> = {
  id: ["agentid", "agent", "name"],
  type: ["costtype", "cost"],
  min: ["minimum", "pmin"],
  max: ["maximum", "pmax"],
};

/** Words that suggest a field without being sure enough to take. */
const HINTS: Record<string, string[] | undefined> = {
  min: ["minimum", "lower", "low", "lo", "lb", "floor", "least", "limit"],
  max: ["maximum", "upper", "high", "hi", "ub", "ceiling", "cap", "limit", "rating", "rated"],
  start: ["initial", "init", "x0"],
};

const BRACKETED_UNIT = /^([^([]+)[([]([^)\]]*)[)\]]$/;
const TRAILING_UNIT = /^(.+?)(?: in |[ _/,]{1,3})([kmg]?(?:a|w|wh|va|hz)|amps?|watts?)$/i;
const MAX_TITLE_LENGTH = 100;

function splitTitle(title: string): { name: string; unit?: string } {
  const text = title.slice(0, MAX_TITLE_LENGTH).normalize("NFKC").replace(/\s+/g, " ");
  const [, name = text, unit] = BRACKETED_UNIT.exec(text) ?? TRAILING_UNIT.exec(text) ?? [];
  return { name: name.toLowerCase().replace(/[\s_.:*#-]/g, ""), unit: unit?.trim() || undefined };
}

/** A title such as "# max" or "#mac" takes its column out of use. */
function isSetAside(title: string, index: number): boolean {
  // Before the first title, # is how numpy marks the header itself.
  return index > 0 && title.startsWith("#");
}

function findColumns(titles: string[]): Column[] {
  const named = titles
    .map((title, index) => ({ index, title, ...splitTitle(title) }))
    .filter(({ title, index }) => !isSetAside(title, index));
  return [...new Set(FIELDS)].flatMap((field) => {
    const names = [field.toLowerCase(), ...(ALIASES[field] ?? [])];
    const best = names.find((name) => named.some((column) => column.name === name));
    return named
      .filter(({ name }) => name === best)
      .map(({ index, title, unit }) => ({ index, title, unit, field }));
  });
}

/** The first row that names an id and a cost or, so that an error can say what it lacks, any two fields. */
export function findHeader(rows: string[][]): { index: number; complete: boolean } | undefined {
  let partial: number | undefined;
  for (const [index, cells] of rows.entries()) {
    const fields = new Set(findColumns(cells).map((column) => column.field));
    if (fields.has("id") && COST_KINDS.some((kind) => kind.required.every((name) => fields.has(name)))) {
      return { index, complete: true };
    }
    if (fields.size >= 2) partial ??= index;
  }
  return partial === undefined ? undefined : { index: partial, complete: false };
}

const COSTS_NEED = list(
  COST_KINDS.map((kind) => `${kind.fields.join(", ")} (${kind.type})`),
  "or",
);

export function noHeader(place: string): InputError {
  return new InputError(
    `${place}: found no header row. It should name the columns, such as id, a, b, min, max.`,
  );
}

export function readHeader(titles: string[], place: string): Header {
  const found = findColumns(titles);
  const column = (field: string): Column | undefined => found.find((each) => each.field === field);
  const kinds = COST_KINDS.filter((kind) => kind.required.every(column));
  const seen = `The columns are ${list(titles.filter(Boolean).map(show), "and")}.`;
  const id = column("id");
  if (!id) throw new InputError(`${place}: no column is named id. ${seen}`);
  if (kinds.length === 0) throw new InputError(`${place}: a cost needs the columns ${COSTS_NEED}. ${seen}`);

  const wanted = [...AGENT_FIELDS, ...kinds.flatMap((kind) => kind.fields)];
  const values = found.filter(({ field }) => wanted.includes(field));
  for (const each of [...values, ...found.filter(({ field }) => field === "id")]) {
    const first = column(each.field) ?? each;
    if (first !== each) {
      throw new InputError(
        `${place}: columns ${first.index + 1} (${show(first.title)}) and ${each.index + 1} (${show(each.title)}) both give ${each.field}. Keep one.`,
      );
    }
  }
  const type = kinds.length > 1 ? column("type") : undefined;
  const used = new Set([id, type, ...values].map((each) => each?.index));
  const absent = wanted.filter((field) => !column(field));
  const extras = [...titles.keys()]
    .filter((index) => !used.has(index) && !isSetAside(titles[index], index))
    .map((index) => ({ index, meant: absent.find((field) => resembles(titles[index], field)) }));
  return { titles, id, type, values, kinds, extras, unit: sharedUnit(values, place) };
}

function resembles(title: string, field: string): boolean {
  const words = title
    .slice(0, MAX_TITLE_LENGTH)
    .replace(/[([].*/, "")
    .split(/[^\p{L}\d]+|(?<=\p{Ll})(?=\p{Lu})/u)
    .map((word) => word.toLowerCase());
  if (field.length === 1) return words.includes(field);
  const hints = HINTS[field] ?? [];
  const spellings = [field, ...hints.filter((hint) => hint.startsWith(field))];
  return [...words, words.join("")].some(
    (word) => hints.includes(word) || word.endsWith(field) || nearest(word, spellings) !== undefined,
  );
}

function sharedUnit(columns: Column[], place: string): string | undefined {
  const [first, ...others] = columns.filter(({ field, unit }) => unit && AMOUNT_FIELDS.includes(field));
  const other = others.find(({ unit }) => unit !== first.unit);
  if (!other) return first?.unit;
  throw new InputError(
    `${place}: ${show(first.title)} and ${show(other.title)} have different units. Give both in the total's unit.`,
  );
}
