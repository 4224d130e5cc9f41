/** Reads a log line by line, in little memory, and checks each entry's form. */
import { createReadStream } from "node:fs";
import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import { TextDecoder } from "node:util";
import * as z from "zod";
import { ENTRIES } from "../../firmware/v1/ledger/fleet-config.ts";
import { counted } from "../../report/numbers.ts";
import { InputError } from "../../scenario/input-error.ts";
import { pathText, show } from "../../scenario/wording.ts";
import { type Entry, LOG_VERSION } from "../audit/entry.ts";
import { fromLogged } from "../audit/logged-plan.ts";
import { causeOf, LOG_OPENING } from "./writer.ts";

const whole = z.int();
const count = whole.min(0);
const atMs = z.number();

const plan = z
  .object({
    id: count,
    decimals: whole.min(-400).max(400),
    keeper: count,
    terms: z.array(whole).min(ENTRIES),
    costCells: count,
    sumOnly: z.string().optional(),
    agents: z.array(
      z.object({
        id: z.string(),
        start: whole,
        min: whole,
        lowest: whole,
        step: whole.min(1),
        on: whole,
        neighbors: z.array(count),
      }),
    ),
  })
  .refine(({ keeper, agents }) => keeper < agents.length, "the keeper is not among the agents")
  .refine((logged) => !Array.from(fromLogged(logged).graph.opposite).includes(-1), "a link has only one end");

const SCHEMAS = new Map<unknown, z.ZodType>([
  ["start", z.object({ version: z.literal(LOG_VERSION), atMs, plan, staleMs: count, lateMs: count })],
  ["report", z.object({ atMs, board: count, fields: z.array(whole), retained: z.literal(true).optional() })],
  ["offline", z.object({ atMs, board: count })],
  ["foreign", z.object({ atMs, board: count, plan: z.string(), online: z.boolean() })],
  ["broker", z.object({ atMs, connected: z.boolean() })],
  ["verdict", z.object({ atMs, verdict: z.string(), reasons: z.array(z.string()) })],
  ["stop", z.object({ atMs })],
]);

/** Every release spells its types like this, so any other spelling is damage and not news. */
const TYPE = /^[a-z]+$/;

/** A log that has passed through an editor or a Windows shell may have gained a byte-order mark, or be UTF-16. */
async function* textOf(path: string): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  for await (const bytes of createReadStream(path)) {
    decoder ??= new TextDecoder(
      { fffe: "utf-16le", feff: "utf-16be" }[bytes.toString("hex", 0, 2) as string],
    );
    yield decoder.decode(bytes, { stream: true });
  }
}

function parse(line: string): Entry | undefined {
  try {
    const entry = JSON.parse(line);
    return typeof entry?.type === "string" && TYPE.test(entry.type) ? entry : undefined;
  } catch {
    return undefined;
  }
}

/** Why an entry of a known type cannot be used, in a fleet of so many boards. */
function flawOf(entry: Entry, boards: number): string | undefined {
  if (entry.type === "start" && Number(entry.version) > LOG_VERSION) {
    return `this log has version ${Number(entry.version)}, and this Sumkeep reads version ${LOG_VERSION}. Use a newer Sumkeep`;
  }
  const issue = SCHEMAS.get(entry.type)?.safeParse(entry).error?.issues[0];
  if (issue) return `${pathText(issue.path as string[])} is damaged (${issue.message})`;
  const known = (entry.type !== "report" && entry.type !== "offline") || entry.board < boards;
  return known ? undefined : `the plan has no board ${entry.board}`;
}

/** A line may be torn only where a gateway ended: last in the file, or just before the next one started. */
export async function readLog(
  path: string,
  take: (entry: Entry) => void,
  warn: (warning: string) => void,
): Promise<void> {
  const notALog = (cause: string): InputError =>
    new InputError(
      `${path} is not a Sumkeep log: ${cause}. Give the file that gateway or up wrote with --log.`,
    );
  const input = Readable.from(textOf(path));
  let [number, boards, torn, skipped] = [0, 0, 0, 0];
  let firstSkipped = "";
  const forgiveTorn = (): void => {
    if (torn) warn(`${path}, line ${torn} was cut short, and is left out.`);
    torn = 0;
  };
  try {
    for await (const line of createInterface({ input, crlfDelay: Infinity })) {
      number++;
      if (!line.trim()) continue;
      const entry = parse(line);
      const opens = entry
        ? entry.type === "start"
        : LOG_OPENING.startsWith(line.slice(0, LOG_OPENING.length));
      if (opens) forgiveTorn();
      else if (torn)
        throw new InputError(`${path}, line ${torn}: this line is damaged, so the log cannot be trusted.`);
      else if (!boards) throw notALog(`line ${number} is not the entry with which a gateway starts`);
      if (!entry) torn = number;
      else if (!SCHEMAS.has(entry.type)) {
        if (!skipped++) firstSkipped = `${show(entry.type)} on line ${number}`;
      } else {
        const flaw = flawOf(entry, boards);
        if (flaw) throw new InputError(`${path}, line ${number}: ${flaw}.`);
        if (entry.type === "start") boards = entry.plan.agents.length;
        take(entry);
      }
    }
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (!syscall) throw error;
    throw new InputError(
      `Cannot read ${path}: ${code === "ENOENT" ? "there is no such file" : causeOf(error)}.`,
    );
  } finally {
    input.destroy();
  }
  if (!boards) throw notALog(torn ? "its first entry was cut short" : "it is empty");
  if (skipped)
    warn(
      `${path}: left out ${counted(skipped, "line")} of a type that this Sumkeep does not know, such as ${firstSkipped}.`,
    );
  forgiveTorn();
}
