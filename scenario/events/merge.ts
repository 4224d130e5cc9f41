import { InputError } from "../input-error.ts";
import type { FieldPath } from "../scenario.ts";
import { isRecord, type Source } from "../source.ts";
import { show } from "../wording.ts";
import type { Fleet } from "./columns.ts";
import type { Fields } from "./stays.ts";

export function fleetOf({ value }: Source): Fleet {
  const { agents } = Object(value);
  return new Map(
    (Array.isArray(agents) ? agents : []).filter(isRecord).map((agent) => [String(agent.id), agent]),
  );
}

/** A table's row gives only the numbers of a cost that change. The others stay as they last were. */
function withWholeCosts(agents: unknown, own: unknown[], events: Fields[]): void {
  const costs = new Map<string, unknown>();
  for (const agent of Array.isArray(agents) ? agents : []) costs.set(String(agent?.id), agent?.cost);
  const fromTable = new Set(events);
  const changes = [...own, ...events].filter(isRecord).filter(({ cost }) => cost);
  for (const event of changes.sort((one, other) => Number(one.atMs) - Number(other.atMs))) {
    // Without a cost to start from, the checks that follow say why this event cannot be.
    const before = costs.get(String(event.agent));
    if (fromTable.has(event))
      event.cost = before ? { ...Object(before), ...Object(event.cost) } : { type: "quadratic", a: 0 };
    if (before) costs.set(String(event.agent), event.cost);
  }
}

/** The scenario with a table's events after its own. An error names each by the file that it came from. */
export function withEvents(source: Source, table: Source): Source {
  const { value } = source;
  const own = isRecord(value) ? (value.events ?? []) : undefined;
  // The schema says what is wrong with such a scenario.
  if (!isRecord(value) || !Array.isArray(own)) return source;
  const { events, unit } = table.value as { events?: Fields[]; unit?: string };
  if (!events || table.written)
    throw new InputError(
      `${table.locate([])}: --events takes a table, as CSV, TSV or xlsx. Other events go in the scenario itself.`,
    );
  if (unit && value.unit !== undefined && unit.toLowerCase() !== String(value.unit).toLowerCase()) {
    throw new InputError(
      `${table.locate([])}: its amounts are in ${show(unit)}, and those of ${source.locate([])} in ${show(value.unit)}. Nothing is converted, so give both in one unit.`,
    );
  }
  withWholeCosts(value.agents, own, events);
  function locate(path: FieldPath): string {
    const at = Number(path[1] ?? 0) - (own as unknown[]).length;
    if (path[0] !== "events" || at < 0) return source.locate(path);
    return table.locate(path.length > 1 ? path.with(1, at) : path);
  }
  const warnings = [...source.warnings, ...table.warnings];
  return {
    ...source,
    value: { ...value, events: [...own, ...events] },
    locate,
    warnings,
    clock: table.clock,
  };
}
