/**
 * A sweep's runs on disk, to resume from or to merge: a line of JSON that says which sweep it is, then a line
 * for each run. A line counts once its line break is written, so a kill at any moment loses only that line.
 */
import { createHash } from "node:crypto";
import fs from "node:fs";
import * as z from "zod";
import { InputError } from "../../scenario/input-error.ts";
import { BASELINES } from "./baselines.ts";
import { type Design, type Job, type Run, runCount } from "./job.ts";
import type { Outcome } from "./measure.ts";
import { AXES } from "./settings.ts";

const FORMAT = "sumkeep-sweep";
/** Version 2 added baselines and several resources. A sweep with neither is written as the release reads it. */
const VERSIONS = [1, 2];
export const MOST_RUNS = 1_000_000;

export interface Header extends Design {
  format: typeof FORMAT;
  version: number;
  /** Equal only for the same scenario and design under the same release of Sumkeep. */
  id: string;
  title: string;
}

export interface Journal {
  header: Header;
  outcomes: Map<number, Outcome>;
  /** Up to the end of the last whole line. */
  wholeBytes: number;
}

const count = z.number().int().min(0);
const headerSchema = z
  .object({
    id: z.string(),
    title: z.string(),
    grid: z.partialRecord(z.enum(AXES), z.array(z.union([z.number(), z.string()])).min(1)),
    seeds: count.min(1),
    baselines: z.array(z.enum(BASELINES)).optional(),
  })
  .refine((design) => runCount(design as Design) <= MOST_RUNS);
const runSchema = z.tuple([
  count,
  z.union([
    z.object({ status: z.literal("refused"), reason: z.string() }),
    z.object({
      status: z.enum(["settled", "round-limit", "diverged"]),
      q: z.number().nullable(),
      frameBits: count,
      epsilon: z.number().nullable(),
      error: z.number().nullable(),
      clipped: z.boolean(),
      rounds: count,
      roundsToEpsilon: count.nullable(),
      gradientBitsPerLink: z.number(),
      messages: count,
      payloadBytes: count,
      mqttBytes: count,
      socketBytes: count.nullish(),
      restBytesPerHour: count.optional(),
      broken: z.string().optional(),
    }),
  ]),
]);

export function headerOf(
  { scenario, grid, seeds, rounds, baselines }: Job,
  title: string,
  release: string,
): Header {
  const hash = createHash("sha256").update(
    JSON.stringify([release, scenario, grid, seeds, rounds, ...(baselines ?? [])]),
  );
  return {
    format: FORMAT,
    version: baselines || "resources" in scenario ? 2 : 1,
    id: hash.digest("hex").slice(0, 16),
    title,
    grid,
    seeds,
    rounds,
    baselines,
  };
}

function onDisk<T>(path: string, verb: string, act: () => T): T {
  try {
    return act();
  } catch (error) {
    throw new InputError(`${path} cannot be ${verb}: ${(error as Error).message}.`);
  }
}

function parsed(line = ""): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

export function readJournal(path: string): Journal {
  const [lines, wholeBytes] = onDisk(path, "read", () => {
    const bytes = fs.readFileSync(path);
    return [bytes.toString().split("\n").slice(0, -1), bytes.lastIndexOf("\n") + 1] as const;
  });
  const header = parsed(lines[0]) as Header | undefined;
  if (header?.format !== FORMAT) {
    throw new InputError(`${path} does not hold a sweep's runs. Name a file that "sweep --runs" wrote.`);
  }
  if (!VERSIONS.includes(header.version)) {
    throw new InputError(
      `${path} is version ${header.version}, and this Sumkeep reads versions ${VERSIONS.join(" and ")}. Update Sumkeep.`,
    );
  }
  const damaged = (line: number): InputError =>
    new InputError(`${path}, line ${line} is damaged. Delete it, and run that sweep again to fill the gap.`);
  if (!headerSchema.safeParse(header).success) throw damaged(1);
  const runs = lines.slice(1).map((line, at): Run => {
    const run = runSchema.safeParse(parsed(line)).data;
    if (!run || run[0] >= runCount(header)) throw damaged(at + 2);
    return run;
  });
  return { header, outcomes: new Map(runs), wholeBytes };
}

/** Makes the file ready for `appendRuns`, and returns the runs that it already holds. */
export function resumeJournal(path: string, header: Header): Map<number, Outcome> {
  const file = onDisk(path, "written", () => fs.statSync(path, { throwIfNoEntry: false }));
  if (file && !file.isFile())
    throw new InputError(`${path} is not a plain file, so no sweep can resume from it.`);
  if (!file?.size) {
    onDisk(path, "written", () => fs.writeFileSync(path, `${JSON.stringify(header)}\n`));
    return new Map();
  }
  const journal = readJournal(path);
  if (journal.header.id !== header.id) {
    throw new InputError(
      `${path} holds the runs of another sweep: the scenario, the settings or Sumkeep's version differ. ` +
        "Delete it, or name another file with --runs.",
    );
  }
  onDisk(path, "written", () => fs.truncateSync(path, journal.wholeBytes));
  return journal.outcomes;
}

export function appendRuns(path: string, runs: Run[]): void {
  onDisk(path, "written", () =>
    fs.appendFileSync(path, runs.map((run) => `${JSON.stringify(run)}\n`).join("")),
  );
}

/** Every run of one sweep, by its number. */
export function mergeJournals(paths: string[]): { header: Header; outcomes: Outcome[] } {
  const journals = paths.map(readJournal);
  const { header } = journals[0];
  const other = journals.findIndex((journal) => journal.header.id !== header.id);
  if (other >= 0) {
    throw new InputError(`${paths[other]} and ${paths[0]} hold different sweeps. Merge the shards of one.`);
  }
  const all = new Map(journals.flatMap((journal) => [...journal.outcomes]));
  const wanted = runCount(header);
  if (all.size < wanted) {
    throw new InputError(
      `These files hold ${all.size} of the sweep's ${wanted} runs. Name every shard's file, and run any ` +
        "shard that was cut short again.",
    );
  }
  return { header, outcomes: Array.from({ length: wanted }, (_, index) => all.get(index) as Outcome) };
}
