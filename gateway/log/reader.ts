/** Reads a log line by line, in little memory, and checks each entry's form. */
import { createReadStream } from "node:fs";
import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import { TextDecoder } from "node:util";
import { counted } from "../../report/numbers.ts";
import { InputError } from "../../scenario/input-error.ts";
import { show } from "../../scenario/wording.ts";
import type { Entry, LogSetup } from "../audit/entry.ts";
import { flawOf, isKnownType } from "./forms.ts";
import { causeOf, LOG_OPENING } from "./writer.ts";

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
  let [number, torn, skipped] = [0, 0, 0];
  let setup: LogSetup | undefined;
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
      else if (!setup) throw notALog(`line ${number} is not the entry with which a gateway starts`);
      if (!entry) torn = number;
      else if (!isKnownType(entry.type)) {
        if (!skipped++) firstSkipped = `${show(entry.type)} on line ${number}`;
      } else {
        const flaw = flawOf(entry, setup);
        if (flaw) throw new InputError(`${path}, line ${number}: ${flaw}.`);
        if (entry.type === "start") setup = entry;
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
  if (!setup) throw notALog(torn ? "its first entry was cut short" : "it is empty");
  if (skipped)
    warn(
      `${path}: left out ${counted(skipped, "line")} of a type that this Sumkeep does not know, such as ${firstSkipped}.`,
    );
  forgiveTorn();
}
