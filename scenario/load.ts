/** The way in: a user's file, or an object in memory, becomes a well-formed scenario. */

import { createReadStream } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { extname } from "node:path";
import type { Fleet } from "./events/columns.ts";
import { decode } from "./formats/encodings.ts";
import { InputError } from "./input-error.ts";
import { override } from "./overrides.ts";
import type { FieldPath, LoadedScenario, Overrides } from "./scenario.ts";
import { check } from "./schema/check.ts";
import { MAX_FILE_BYTES, tooLarge } from "./size-limits.ts";
import { isRecord, type Source } from "./source.ts";
import type { TableFormat } from "./table/format.ts";
import { pathText } from "./wording.ts";

/** Each reader brings its own library, so it is loaded only for its kind of file. */
const READERS = {
  json: async () => (await import("./formats/json.ts")).readJson,
  yaml: async () => (await import("./formats/yaml.ts")).readYaml,
  csv: async () => (await import("./formats/csv.ts")).readCsv,
  matpower: async () => (await import("./formats/matpower.ts")).readMatpower,
};

type Kind = keyof typeof READERS;

const EXTENSIONS: Record<string, Kind | undefined> = {
  ".json": "json",
  ".jsonc": "json",
  ".yaml": "yaml",
  ".yml": "yaml",
  ".csv": "csv",
  ".tsv": "csv",
  ".m": "matpower",
};

export function kindNamedBy(path: string): Kind | undefined {
  return EXTENSIONS[extname(path).toLowerCase()];
}

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
};

/** A scenario with several resources is planned by plan/resources. A pipe can be read only once, so this holds it. */
export class SeveralResources extends InputError {
  constructor(readonly source: Source) {
    super(
      `${source.locate(["resources"])}: this scenario has several resources, and this command works on one total. ` +
        "Several resources work with plan, run, sweep, up, gateway, build, flash and agent.",
    );
  }
}

function checkScalar(source: Source, overrides: Overrides): LoadedScenario {
  if (isRecord(source.value) && "resources" in source.value) throw new SeveralResources(source);
  return check(override(source, overrides));
}

/** From a file's path, or from an object, which it leaves as it is. */
export async function loadScenario(
  given: string | object,
  overrides: Overrides = {},
): Promise<LoadedScenario> {
  return checkScalar(await readSource(given, overrides), overrides);
}

/** Leaves `value` as it is. */
export function parseScenario(value: unknown, overrides: Omit<Overrides, "events"> = {}): LoadedScenario {
  return checkScalar(sourceOf(value), overrides);
}

function sourceOf(value: unknown): Source {
  const locate = (path: FieldPath): string => pathText(["scenario", ...path]);
  const copy =
    isRecord(value) && Array.isArray(value.agents) ? { ...value, agents: [...value.agents] } : value;
  return { value: copy, locate, warnings: [] };
}

/** Of the overrides, it heeds those that decide what is read: the version, and the table of events. */
export async function readSource(
  given: string | object,
  { version, events }: Overrides = {},
): Promise<Source> {
  const agentsFormat = async (): Promise<TableFormat> =>
    (await import("./table/table.ts")).agentsFormat(version === undefined ? undefined : Number(version));
  const source = typeof given === "string" ? await readFileAs(given, agentsFormat) : sourceOf(given);
  if (events === undefined) return source;
  const { fleetOf, withEvents } = await import("./events/merge.ts");
  return withEvents(source, await readEvents(events, fleetOf(source)));
}

export function readEvents(path: string, fleet: Fleet): Promise<Source> {
  return readFileAs(path, async () => (await import("./events/table.ts")).eventsFormat(fleet));
}

async function readFileAs(path: string, tableFormat: () => Promise<TableFormat>): Promise<Source> {
  const bytes = await readBytes(path);
  const signature = bytes.toString("hex", 0, 4);
  if (signature === "504b0304")
    return (await import("./formats/xlsx.ts")).readXlsx(bytes, path, await tableFormat());
  if (signature === "d0cf11e0") {
    throw new InputError(
      `${path} is an old (.xls) or password-protected workbook. Save it as plain xlsx or CSV.`,
    );
  }
  const named = kindNamedBy(path);
  const { text, warning } = await decode(bytes, path, named === "matpower");
  if (!/\S/.test(text)) throw new InputError(`${path} is empty.`);
  const kind = named ?? guessKind(text);
  const source =
    kind === "csv"
      ? (await READERS.csv())(text, path, await tableFormat())
      : (await READERS[kind]())(text, path);
  if (warning) source.warnings.unshift(warning);
  return source;
}

/** For a pipe, or a name such as fleet.txt. */
function guessKind(text: string): Kind {
  if (/^\s*(\{|\/[/*])/.test(text)) return "json";
  if (/^[ \t]*\w+\.gencost[ \t]*=/m.test(text)) return "matpower";
  return /^agents[ \t]*:/m.test(text) ? "yaml" : "csv";
}

async function readBytes(path: string): Promise<Buffer> {
  try {
    const file = await stat(path);
    if (file.size > MAX_FILE_BYTES) throw tooLarge(path, MAX_FILE_BYTES);
    if (file.isFile()) return await readFile(path);
    // A pipe tells its size only by ending.
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of path === "/dev/stdin" ? process.stdin : createReadStream(path)) {
      size += chunk.length;
      if (size > MAX_FILE_BYTES) throw tooLarge(path, MAX_FILE_BYTES);
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw new InputError(`${path} cannot be read: ${CAUSES[code] ?? message}.`);
  }
}
