/** Which column of a table of agents holds which field. */

import type { z } from "zod";
import { InputError } from "../input-error.ts";
import { agentSchema, toJsonSchema } from "../schema/schema.ts";
import { AGENT_FIELDS_2 } from "../schema/version-2.ts";
import { list, show } from "../wording.ts";
import { Fit } from "./format.ts";
import {
  type Aliases,
  type Column,
  type Extra,
  extrasOf,
  findColumns,
  ID_ALIASES,
  LIMIT_ALIASES,
  refuseRepeats,
  sharedUnit,
} from "./titles.ts";

type JsonSchema = z.core.JSONSchema.JSONSchema;

export interface CostKind {
  type: string;
  fields: string[];
  required: string[];
}

export interface Header {
  titles: string[];
  id: Column;
  /** Names a row's cost, where its filled cells would not tell. */
  type?: Column;
  /** Those that hold an agent's numbers, and its cost's. */
  values: Column[];
  /** Of those, the cost's. */
  costs: Column[];
  /** Those that hold a part of an agent's output or demand, such as "output.topic". */
  wiring: Column[];
  /** The costs that the table has the columns for; none in a table without costs. */
  kinds: CostKind[];
  extras: Extra[];
  /** The extras that version 2 would read. */
  newer: Column[];
  unit?: string;
}

const agentProperties = toJsonSchema(agentSchema).properties as Record<string, JsonSchema>;

export const COST_KINDS: CostKind[] = (agentProperties.cost.oneOf ?? [])
  .map(
    ({ properties = {}, required = [] }) => ({
      type: String((properties.type as JsonSchema).const),
      fields: Object.keys(properties).filter((name) => name !== "type"),
      required: required.filter((name) => name !== "type"),
    }),
    // A custom cost names a file to run, which nobody expects of a spreadsheet.
  )
  .filter(({ type }) => type !== "custom");

export const COST_FIELDS = [...new Set(COST_KINDS.flatMap((kind) => kind.fields))];

/** An agent's own numbers: min, max and the like. */
const NUMBERS = Object.keys(agentProperties).filter((name) => agentProperties[name].pattern);

function leavesOf(path: string, { properties }: JsonSchema): string[] {
  if (!properties) return [path];
  return Object.entries(properties).flatMap(([part, inner]) =>
    leavesOf(`${path}.${part}`, inner as JsonSchema),
  );
}

const WIRING = ["output", "demand"].flatMap((name) => leavesOf(name, agentProperties[name]));

const isNewer = (field: string): boolean => field in AGENT_FIELDS_2 || WIRING.includes(field);

const ALIASES: Aliases = {
  ...LIMIT_ALIASES,
  id: ["agentid", "agent", ...ID_ALIASES],
  type: ["costtype", "cost"],
  "output.topic": ["output"],
  "output.off.payload": ["outputoff"],
  "output.on.payload": ["outputon"],
  "demand.topic": ["demand"],
};

function columnsOf(titles: string[]): Column[] {
  return findColumns(titles, ["id", "type", ...NUMBERS, ...WIRING, ...COST_FIELDS], ALIASES);
}

export function fitOf(titles: string[]): Fit {
  const fields = new Set(columnsOf(titles).map((column) => column.field));
  if (!fields.has("id")) return fields.size >= 2 ? Fit.PARTIAL : fields.has("max") ? Fit.FAINT : Fit.NONE;
  if (COST_KINDS.some((kind) => kind.required.every((name) => fields.has(name)))) return Fit.BEST;
  if (NUMBERS.some((name) => fields.has(name))) return Fit.WHOLE;
  return fields.size >= 2 ? Fit.PARTIAL : Fit.FAINT;
}

const COSTS_NEED = list(
  COST_KINDS.map((kind) => `${kind.fields.join(", ")} (${kind.type})`),
  "or",
);

/** A table with a cost is version 1 unless another `version` is asked for. One without is version 2. */
export function readHeader(titles: string[], place: string, version?: number): Header {
  const found = columnsOf(titles);
  const column = (field: string): Column | undefined => found.find((each) => each.field === field);
  const seen = `The columns are ${list(titles.filter(Boolean).map(show), "and")}.`;
  const id = column("id");
  if (!id) throw new InputError(`${place}: no column is named id. ${seen}`);

  // To version 1 a weight is a log cost. Alone, it means the same shares as version 2's weight.
  const ofCosts = found.filter(({ field }) => COST_FIELDS.includes(field));
  const isByWeight = version === 2 && ofCosts.every(({ field }) => field === "weight");
  const kinds = isByWeight ? [] : COST_KINDS.filter((kind) => kind.required.every(column));
  const stray = isByWeight || kinds.length > 0 ? undefined : ofCosts[0];
  if (stray) {
    throw new InputError(
      `${place}: a cost needs the columns ${COSTS_NEED}. ${seen} To share without costs, name ${show(stray.title)} ${show(`#${stray.title}`)}.`,
    );
  }
  const costFields = kinds.flatMap((kind) => kind.fields);
  const ownFields = [...NUMBERS, ...WIRING].filter((field) =>
    kinds.length === 0 ? true : version === 2 ? field !== "weight" : !isNewer(field),
  );
  const wanted = [...ownFields, ...costFields];
  const read = found.filter(({ field }) => wanted.includes(field));
  const values = read.filter(({ field }) => !WIRING.includes(field));
  if (values.length === 0) {
    const near = extrasOf(titles, [id], ["max"]).find(({ meant }) => meant);
    if (near) throw new InputError(`${place}: name a column max. Is it ${show(titles[near.index])}?`);
    throw new InputError(`${place}: name a column max, or give a cost the columns ${COSTS_NEED}. ${seen}`);
  }
  refuseRepeats([...read, ...found.filter(({ field }) => field === "id")], place);
  const type = kinds.length > 1 ? column("type") : undefined;
  const absent = wanted.filter((field) => !column(field) && !WIRING.includes(field));
  return {
    titles,
    id,
    type,
    values,
    costs: values.filter(({ field }) => costFields.includes(field)),
    wiring: read.filter(({ field }) => WIRING.includes(field)),
    kinds,
    extras: extrasOf(titles, [id, type, ...read], absent),
    newer: found.filter((each) => isNewer(each.field) && !read.includes(each)),
    unit: sharedUnit(values, place),
  };
}
