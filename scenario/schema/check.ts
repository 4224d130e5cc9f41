/** From what a reader made of a file to a well-formed scenario. */

import * as z from "zod";
import { InputError } from "../input-error.ts";
import type { Cost, FieldPath, LoadedScenario, Locate } from "../scenario.ts";
import { MAX_AGENTS, MAX_LINKS, tooMany } from "../size-limits.ts";
import { isRecord, type Source } from "../source.ts";
import { show } from "../wording.ts";
import { checkDevices } from "./devices.ts";
import { withDistance } from "./epsilon.ts";
import { expectation, explain } from "./explain.ts";
import { agentSchema, MOST_POINTS, NEWEST_VERSION, scenarioSchema } from "./schema.ts";
import { asWritten, withCosts } from "./stand-in-costs.ts";
import { checkTopics } from "./topics.ts";
import { checkMeter, checkVersionOfFields } from "./version-2.ts";

const SHOWN_FAULTS = 5;

/** Stands for the agents in an outline. They are checked one by one, so that a fault in each of a million is
 * refused at the first few. */
export const uncheckedAgents = z.array(z.unknown()).min(1);

const scenarioOutline = scenarioSchema.extend({ agents: uncheckedAgents });

export function check(source: Source): LoadedScenario {
  const { value, locate, warnings, clock } = source;
  const typed = (["agents", "events"] as const).map(
    (list) => [list, spelledIn(Object(value)[list])] as const,
  );
  const written = checkFleet({ ...source, value: asWritten(value) }, scenarioOutline, agentSchema);
  checkVersionOfFields(written, locate);
  const scenario = withCosts(withDistance(written, locate), locate);
  checkTopics(scenario, locate);
  checkMeter(scenario, locate);
  checkDevices(scenario, locate);
  if (scenario.version === 2 && scenario.keeper !== undefined) {
    throw new InputError(
      `${locate(["keeper"])}: keeper (${show(scenario.keeper)}) belongs to version 1. In version 2 every board ` +
        "holds the total, so leave it out.",
    );
  }
  const spellings = new Map<Cost, string[]>();
  for (const [list, found] of typed)
    for (const [index, texts] of found) spellings.set(scenario[list]?.[index].cost as Cost, texts);
  return { scenario, locate, warnings, ...(spellings.size > 0 && { spellings }), ...(clock && { clock }) };
}

/** By place in the list: the points or coefficients of each cost that has any as text. */
function spelledIn(list: unknown): Map<number, string[]> {
  const found = new Map<number, string[]>();
  for (const [index, item] of Array.isArray(list) ? list.entries() : []) {
    const numbers = item?.cost?.points ?? item?.cost?.coefficients;
    if (!Array.isArray(numbers) || numbers.length > MOST_POINTS) continue;
    const flat = numbers.flatMap((entry) => (Array.isArray(entry) ? entry.slice(0, 2) : [entry]));
    if (flat.some((entry) => typeof entry === "string") && flat.every((entry) => typeof entry !== "object"))
      found.set(index, flat.map(String));
  }
  return found;
}

/** Overwrites each of the source's agents with its checked form, so that a large fleet is not held twice. */
export function checkFleet<
  Fields extends { $schema?: string; agents: unknown[] },
  Agent extends { id: string },
>(
  { value, locate }: Source,
  outline: z.ZodType<Fields>,
  schemaOfAgent: z.ZodType<Agent>,
): Omit<Fields, "$schema"> & { agents: Agent[] } {
  if (isRecord(value)) checkVersionAndSize(value, locate);
  const faults: string[] = [];

  function parse<T>(schema: z.ZodType<T>, part: unknown, base: FieldPath): T | undefined {
    const result = schema.safeParse(part);
    if (result.success) return result.data;
    // Options slow every parse, so they are given only to one that is known to fail.
    const issues = schema.safeParse(part, { error: expectation }).error?.issues ?? [];
    // A misspelled field is the cause of the missing one that comes with it.
    const unknown = issues.filter((issue) => issue.code === "unrecognized_keys");
    for (const issue of (unknown.length > 0 ? unknown : issues).slice(0, SHOWN_FAULTS)) {
      faults.push(explain(issue, value, base, locate));
    }
    return undefined;
  }

  const fields = parse(outline, value, []);
  const agents = (fields?.agents ?? []) as Agent[];
  for (let index = 0; index < agents.length && faults.length < SHOWN_FAULTS; index++) {
    const agent = parse(schemaOfAgent, agents[index], ["agents", index]);
    if (!agent) continue;
    agents[index] = agent;
    (value as { agents: unknown[] }).agents[index] = agent;
  }
  if (!fields || faults.length > 0) throw new InputError([...new Set(faults)].join("\n"));
  checkIds(agents, "agent", locate);
  const { $schema: _forEditors, ...rest } = fields;
  return { ...rest, agents };
}

function checkVersionAndSize({ version, agents, network }: Record<string, unknown>, locate: Locate): void {
  if ((typeof version === "number" || typeof version === "string") && Number(version) > NEWEST_VERSION) {
    throw new InputError(
      `${locate(["version"])}: this scenario is version ${Number(version)}, and this Sumkeep reads up to version ${NEWEST_VERSION}. Update Sumkeep.`,
    );
  }
  if (Array.isArray(agents) && agents.length > MAX_AGENTS) throw tooMany(locate([]), "agents", MAX_AGENTS);
  if (isRecord(network) && Array.isArray(network.links) && network.links.length > MAX_LINKS) {
    throw tooMany(locate([]), "links", MAX_LINKS);
  }
}

export function checkIds(items: { id: string }[], kind: "agent" | "resource", locate: Locate): void {
  const placeOf = (index: number): string => locate([`${kind}s`, index, "id"]);
  const seen = new Map<string, number>();
  for (const [index, { id }] of items.entries()) {
    // Ids that look the same on a screen are one id to the person who wires the boards.
    const look = id.normalize().trim();
    const first = seen.get(look);
    if (first !== undefined) {
      throw new InputError(
        `${placeOf(index)}: duplicate id ${show(id)}, first used at ${placeOf(first)}. Give each ${kind} its own.`,
      );
    }
    seen.set(look, index);
  }
}
