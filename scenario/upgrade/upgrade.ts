/** Any file that Sumkeep reads, as the text of a version 2 scenario. */
import { extname } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { repointed, withCostFiles } from "../cost-files.ts";
import { readJson } from "../formats/json.ts";
import { readYaml } from "../formats/yaml.ts";
import { InputError } from "../input-error.ts";
import { kindNamedBy, readSource } from "../load.ts";
import { override } from "../overrides.ts";
import type { Overrides, Scenario, ScenarioVersion } from "../scenario.ts";
import { check } from "../schema/check.ts";
import { ONLY_VERSION_1 } from "../schema/resources.ts";
import { isRecord, type Syntax } from "../source.ts";
import { show } from "../wording.ts";
import { editedText } from "./edited-text.ts";
import { plainText } from "./plain-text.ts";

export interface Upgrade {
  text: string;
  from: ScenarioVersion;
  /** What changes in the file and for the fleet, as sentences. */
  changes: string[];
  warnings: string[];
}

const FLEET_CHANGES = [
  "The fleet gets new topics and records, so every board must be built and flashed anew, and every agent and " +
    "gateway restarted with the new file. Stop all the old ones first: the two versions do not hear each " +
    "other, and each would hand out the whole total. docs/version-1.md has the steps.",
  "The new fleet starts from this file. A total, limit, cost or member that was changed since with " +
    '"sumkeep set" is not carried over.',
  "The planner chooses anew what the file leaves open, so q, bits, rounds and the last digits of a share may differ.",
];

const SITE_CHANGES =
  "With minOn or step, the fleet becomes a site unless it names a law, step or map: what one device cannot use " +
  "goes to another, equals take turns (rotateMs), and a device that was stopped rests (restMs).";

function syntaxOf(out: string, otherwise: Syntax): Syntax {
  const kind = /^\.xlsx?$/i.test(extname(out)) ? "workbook" : (kindNamedBy(out) ?? otherwise);
  if (kind === "json" || kind === "yaml") return kind;
  throw new InputError(`${out}: a scenario is YAML or JSON. End its name in .yaml or .json.`);
}

function readsAs(text: string, syntax: Syntax, out: string, wanted: Scenario): boolean {
  return isDeepStrictEqual(check((syntax === "yaml" ? readYaml : readJson)(text, out)).scenario, wanted);
}

/** The outcome of an edit, if it means what it should. */
function ifRight(edit: () => string, isRight: (text: string) => boolean): string | undefined {
  try {
    const text = edit();
    return isRight(text) ? text : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The overrides are written into the new file. Nothing is planned, so no custom cost's code runs. */
export async function upgrade(file: string, out: string, overrides: Overrides = {}): Promise<Upgrade> {
  const source = await readSource(file, overrides);
  const { written } = source;
  const syntax = syntaxOf(out, written?.syntax ?? "yaml");
  if (isRecord(source.value) && "resources" in source.value)
    throw new InputError(`${source.locate(["resources"])}: ${ONLY_VERSION_1} Keep this file as it is.`);
  const given = override(source, overrides);
  // The check replaces each agent by its checked form, which has lost the digits that were typed.
  const { version: _, keeper: __, $schema, agents, ...typed } = Object(given.value);
  const typedAgents = Array.isArray(agents) ? [...agents] : agents;
  const { scenario, warnings } = check(given);
  const { version: from = 1, keeper, ...kept } = scenario;

  const paths = new Map<string, string>();
  const repoint = (path: string): string => repointed(path, file, out);
  const wanted = withCostFiles<Scenario>({ ...kept, version: 2 }, (path) => {
    if (repoint(path) !== path) paths.set(path, repoint(path));
    return repoint(path);
  });
  const isRight = (text: string): boolean => readsAs(text, syntax, out, wanted);
  const { total, epsilon } = overrides;
  const fields = { version: 2, keeper: undefined, ...(total && { total }), ...(epsilon && { epsilon }) };
  const edited =
    written?.syntax === syntax ? ifRight(() => editedText(written, { fields, repoint }), isRight) : undefined;
  const { name, unit, total: typedTotal, ...rest } = typed;
  const head = { $schema: $schema && repoint($schema), version: 2, name, unit, total: typedTotal };
  const text = edited ?? plainText(withCostFiles({ ...head, agents: typedAgents, ...rest }, repoint), syntax);
  if (!edited && !isRight(text)) throw new Error(`The text for ${out} does not read back as ${file} does.`);

  const hasComments = written && (written.syntax === "yaml" ? /(^|\s)#/ : /(^|\s)\/[/*]/).test(written.text);
  return {
    text,
    from,
    changes: [
      ...(keeper === undefined
        ? []
        : [`keeper (${show(keeper)}) is left out: in version 2 every board holds the total.`]),
      ...[...paths].map(
        ([before, after]) => `The custom cost in ${show(before)} is now named as ${show(after)}.`,
      ),
      ...(from === 1 && scenario.agents.some(({ minOn, step }) => minOn ?? step) ? [SITE_CHANGES] : []),
      ...(from === 2 ? [] : FLEET_CHANGES),
    ],
    warnings:
      hasComments && !edited
        ? [...warnings, `${out} is written anew, without the comments of ${file}.`]
        : warnings,
  };
}
