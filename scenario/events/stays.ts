/** A table of stays: each row has a device want its max from an arrival to a departure, and be idle otherwise. */

import { InputError } from "../input-error.ts";
import { show } from "../wording.ts";
import type { Fleet } from "./columns.ts";

export type Fields = Record<string, unknown>;

/** What one time of a row changes. */
export interface Entry {
  row: number;
  atMs: number;
  changes: Fields[];
  /** For a departure, its arrival. */
  ends?: Entry;
}

export function idleChange(agent: unknown, fleet: Fleet): Fields {
  return { agent, max: fleet?.get(String(agent))?.min ?? 0 };
}

/** Gives each arrival its max, and keeps each device idle until its first. Returns the entries in order of time. */
export function withStays(entries: Entry[], fleet: Fleet, placeOf: (row: number) => string): Entry[] {
  const departures = new Map(entries.map((entry) => [entry.ends, entry]));
  const endOf = (arrival: Entry): number => departures.get(arrival)?.atMs ?? Number.MAX_VALUE;
  const arrivals = entries
    .filter(({ ends }) => !ends)
    .sort((one, other) => one.atMs - other.atMs || endOf(one) - endOf(other));
  const latest = new Map<unknown, Entry>();
  const ordered = arrivals.flatMap((arrival): Entry[] => {
    const { row, atMs } = arrival;
    const [change] = arrival.changes;
    const { agent } = change;
    const refuse = (fault: string): never => {
      throw new InputError(`${placeOf(row)}: ${fault}`);
    };
    if (agent === undefined) refuse("the agent is empty. Give one, or delete the row.");
    if (!fleet) refuse("a table of stays needs a scenario, which gives each device's max.");
    const planned = fleet?.get(String(agent)) ?? refuse(`no agent has the id ${show(agent)}.`);
    change.max ??= Number(planned.max)
      ? planned.max
      : refuse(
          `${show(agent)} has no max above 0 to want. Give it one in the scenario, or add a column max.`,
        );
    if (endOf(arrival) < atMs) refuse("the departure comes before the arrival.");
    const before = latest.get(agent);
    if (before && endOf(before) > atMs)
      refuse(`${show(agent)} is still taken by the stay in row ${before.row}. End that one first.`);
    latest.set(agent, arrival);
    const idle = before || atMs === 0 ? [] : [{ row, atMs: 0, changes: [idleChange(agent, fleet)] }];
    return [...idle, arrival, ...[departures.get(arrival) ?? []].flat()];
  });
  const unused = withoutStays(entries, fleet).map((agent) => idleChange(agent, fleet));
  if (unused.length > 0) ordered.unshift({ row: arrivals[0].row, atMs: 0, changes: unused });
  return ordered.sort((one, other) => one.atMs - other.atMs);
}

/** The devices that no row names. They are idle throughout. */
export function withoutStays(entries: Entry[], fleet: Fleet): string[] {
  const named = new Set(entries.map(({ changes }) => String(changes[0].agent)));
  return [...(fleet?.keys() ?? [])].filter((id) => !named.has(id));
}
