/** A table of workloads as a whole scenario: a time, and a column for each server. */
import { InputError } from "../input-error.ts";
import { readEvents } from "../load.ts";
import { override } from "../overrides.ts";
import type { LoadedScenario, Overrides } from "../scenario.ts";
import { check } from "../schema/check.ts";
import { withEvents } from "./merge.ts";
import type { Fields } from "./stays.ts";

/** Each server wants its workload, and may get anything from 0 to the total. */
export async function loadServers(path: string, overrides: Overrides): Promise<LoadedScenario> {
  const table = await readEvents(path, undefined);
  const { events = [] } = Object(table.value) as { events?: Fields[] };
  const firsts = new Map(events.toReversed().map(({ agent, cost }) => [agent, Object(cost).workload]));
  const ids = [...new Set(events.flatMap(({ agent }) => agent ?? []))];
  if (ids.length === 0 || ids.some((id) => firsts.get(id) === undefined)) {
    throw new InputError(
      `${path}: with no scenario, the table needs a time, and a column of workloads for each server.`,
    );
  }
  const agents = ids.map((id) => ({
    id,
    cost: { type: "cpu", capacity: 1, workload: firsts.get(id) },
    min: 0,
    max: overrides.total,
  }));
  const source = { value: { version: overrides.version ?? 2, agents }, locate: () => path, warnings: [] };
  return check(override(withEvents(source, table), overrides));
}
