/** Appends JSON Lines to a file, and rotates it. Every file, and every run within one, opens with a head. */
import { closeSync, existsSync, fstatSync, openSync, readSync, renameSync, writeFileSync } from "node:fs";
import { InputError } from "../../scenario/input-error.ts";
import type { Entry } from "../audit/entry.ts";

/** How every log begins. */
export const LOG_OPENING = '{"type":"start"';
/** LOG.1 is the newest of these. */
const OLD_FILES = 4;

function lineOf(entry: Entry): string {
  return `${JSON.stringify(entry)}\n`;
}

export function causeOf(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  const causes: Record<string, string> = {
    ENOENT: "its folder does not exist",
    EISDIR: "it is a folder",
    EACCES: "permission is denied",
    ENOSPC: "the disk is full",
  };
  return causes[code ?? ""] ?? message;
}

export class LogWriter {
  /** Why the last write failed. The next flush tries again, from a new head. */
  failure?: string;
  private descriptor?: number;
  private rotates = false;
  private pending = "";
  private bytes = 0;
  private headBytes = 0;

  /** `head` gives the entries from which the audit can start afresh, with all appended so far taken in. */
  constructor(
    private readonly path: string,
    private readonly mostBytes: number,
    private readonly head: () => Entry[],
  ) {
    try {
      this.open();
    } catch (error) {
      this.release();
      throw error instanceof InputError ? error : new InputError(this.explain(error));
    }
  }

  append(entry: Entry): void {
    this.pending += lineOf(entry);
  }

  flush(): void {
    const text = this.pending;
    this.pending = "";
    try {
      if (this.descriptor === undefined) this.open();
      else if (text) {
        this.write(text);
        // A large fleet's head may alone be over the limit.
        if (this.rotates && this.bytes > Math.max(this.mostBytes, 2 * this.headBytes)) this.rotate();
      }
      this.failure = undefined;
    } catch (error) {
      this.release();
      this.failure = error instanceof InputError ? error.message : this.explain(error);
    }
  }

  close(): void {
    this.rotates = false;
    this.flush();
    this.release();
  }

  private explain(error: unknown): string {
    return `Cannot write the log ${this.path}: ${causeOf(error)}.`;
  }

  private write(text: string): void {
    writeFileSync(this.descriptor as number, text);
    this.bytes += Buffer.byteLength(text);
  }

  private read(position: number, length: number): string {
    const buffer = Buffer.alloc(length);
    return buffer.toString("utf8", 0, readSync(this.descriptor as number, buffer, 0, length, position));
  }

  private open(): void {
    this.descriptor = openSync(this.path, "a+");
    const file = fstatSync(this.descriptor);
    this.rotates = file.isFile();
    this.bytes = this.rotates ? file.size : 0;
    if (this.bytes) {
      const opening = this.read(0, LOG_OPENING.length).split("\n")[0];
      if (!opening || !LOG_OPENING.startsWith(opening)) {
        throw new InputError(`${this.path} exists and is not a Sumkeep log. Give --log another name.`);
      }
      if (this.read(this.bytes - 1, 1) !== "\n") this.write("\n");
    }
    const head = this.head().map(lineOf).join("");
    this.headBytes = Buffer.byteLength(head);
    this.write(head);
  }

  private rotate(): void {
    this.release();
    for (let age = OLD_FILES; age > 0; age--) {
      const newer = age > 1 ? `${this.path}.${age - 1}` : this.path;
      if (existsSync(newer)) renameSync(newer, `${this.path}.${age}`);
    }
    this.open();
  }

  private release(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}
