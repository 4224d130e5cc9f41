/** Which column of a table of events holds what. */

import type { z } from "zod";
import { InputError } from "../input-error.ts";
import { eventSchema, toJsonSchema } from "../schema/schema.ts";
import { Fit } from "../table/format.ts";
import { COST_FIELDS } from "../table/header.ts";
import {
  type Aliases,
  type Column,
  type Extra,
  extrasOf,
  findColumns,
  ID_ALIASES,
  LIMIT_ALIASES,
  refuseRepeats,
} from "../table/titles.ts";
import { list, show } from "../wording.ts";

/** An agent as the scenario has it written, before any check. */
export interface WrittenAgent {
  cost?: { type?: unknown };
  min?: unknown;
  max?: unknown;
}

/** The scenario's agents by id. Without a scenario, every column but the time is a server. */
export type Fleet = Map<string, WrittenAgent> | undefined;

export interface ValueColumn extends Column {
  /** Set where the column is one agent's own. */
  agent?: string;
}

export interface EventColumns {
  /** In a table of stays, the arrival. */
  time: Column;
  /** Where the date has a column of its own, beside the time's. */
  date?: Column;
  departure?: Column;
  values: ValueColumn[];
  extras: Extra[];
}

export const PROPERTIES = toJsonSchema(eventSchema).properties as Record<
  string,
  z.core.JSONSchema.JSONSchema
>;

export const EVENT_FIELDS = Object.keys(PROPERTIES).filter((name) => name !== "atMs" && name !== "cost");
const FIELDS = [...EVENT_FIELDS, ...COST_FIELDS];
const TIMES = ["arrival", "time", "date", "departure"];

/** Such as "seconds", "time_s" or "time in ms". */
const TIMES_WITH_UNIT = ["ms", "s", "sec", "seconds", "minutes", "h", "hours", "days"];

const orWithTime = (...names: string[]): string[] => names.flatMap((name) => [name, `${name}time`]);

const ALIASES: Aliases = {
  ...LIMIT_ALIASES,
  agent: ["agentid", "id", ...ID_ALIASES],
  time: [
    ...["timestamp", "datetime", "date/time", "timeofday", "when", "at", "t"],
    ...TIMES_WITH_UNIT.flatMap((unit) => [`time${unit}`, `timein${unit}`, `at${unit}`, unit]),
    "timemin",
  ],
  arrival: orWithTime("arrival", "arrives", "arrived", "plugin", "connect", "connection", "start"),
  departure: orWithTime(
    "departure",
    "departs",
    "departed",
    "leaves",
    "plugout",
    "unplug",
    "disconnect",
    "end",
  ),
};

const namedColumns = (titles: string[]): Column[] => findColumns(titles, [...TIMES, ...FIELDS], ALIASES);

/** An id as it is or, since titles are often capitalized, the only one that differs just in case. */
function idNamed(name: string, fleet: Fleet): string | undefined {
  if (!fleet) return /^[^#]/.test(name) ? name : undefined;
  if (fleet.has(name)) return name;
  const alike = [...fleet.keys()].filter((id) => id.toLowerCase() === name.toLowerCase());
  return alike.length === 1 ? alike[0] : undefined;
}

/** A title is an id, perhaps with a unit in brackets. It gives a server's workload, and any other agent's max. */
function ownColumn(title: string, index: number, fleet: Fleet): ValueColumn[] {
  const [, name = title, unit] = fleet?.has(title) ? [] : (/^(.+?) *[([]([^)\]]*)[)\]]$/.exec(title) ?? []);
  const agent = idNamed(name, fleet);
  if (agent === undefined) return [];
  const isServer = !fleet || fleet.get(agent)?.cost?.type === "cpu";
  return [{ index, title, unit, agent, field: isServer ? "workload" : "max" }];
}

function columnsOf(titles: string[], fleet: Fleet): ValueColumn[] {
  const named = namedColumns(titles);
  // An agent may itself be called "server" or "charger".
  if (named.some(({ field, title }) => field === "agent" && !fleet?.has(title))) return named;
  const kept = named.filter(({ field }) => TIMES.includes(field) || field === "total");
  const own = titles.flatMap((title, index) =>
    kept.some((column) => column.index === index) ? [] : ownColumn(title, index, fleet),
  );
  return own.length > 0 ? [...kept, ...own] : named;
}

export function fitOf(titles: string[], fleet: Fleet): Fit {
  const fields = new Set(columnsOf(titles, fleet).map(({ field }) => field));
  const times = TIMES.filter((field) => fields.has(field)).length;
  if (times > 0) return fields.size > times ? Fit.BEST : Fit.FAINT;
  if (!fleet) return Fit.NONE;
  return fields.size >= 2 ? Fit.PARTIAL : fields.size > 0 ? Fit.FAINT : Fit.NONE;
}

export function readColumns(titles: string[], place: string, fleet: Fleet): EventColumns {
  const found = columnsOf(titles, fleet);
  const column = (name: string): Column | undefined => found.find(({ field }) => field === name);
  const refuse = (fault: string): never => {
    throw new InputError(
      `${place}: ${fault} The columns are ${list(titles.filter(Boolean).map(show), "and")}.`,
    );
  };
  const departure = column("time") ? undefined : column("departure");
  const stayField = ["arrival", "departure", "agent"].find((name) => !column(name));
  if (!column("time") && (departure || column("arrival")) && stayField)
    refuse(`a table of stays has arrival, departure and agent, and no column is named ${stayField}.`);
  const time = column(departure ? "arrival" : "time") ?? column("date") ?? refuse("no column is named time.");
  const date = column("date") === time ? undefined : column("date");
  refuseRepeats(
    found.map((each) => (each.agent ? { ...each, field: `the ${each.field} of ${show(each.agent)}` } : each)),
    place,
  );
  const values = found.filter(({ field }) => FIELDS.includes(field));
  if (!departure && values.every(({ field }) => field === "agent")) {
    refuse(
      "no column says what changes. Name one total, or by an agent's id, or give agent with max, min, action or a cost's field.",
    );
  }
  const absent = values.some(({ agent }) => agent) ? ["total"] : ["total", "min", "max"];
  const extras = extrasOf(
    titles,
    [time, date, departure, ...values],
    absent.filter((name) => !column(name)),
  );
  return { time, date, departure, values, extras };
}
