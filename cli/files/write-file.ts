/** Output files that are replaced whole or not at all. */

import fs from "node:fs";
import { dirname, join, resolve } from "node:path";
import { InputError } from "../../scenario/input-error.ts";

export interface WholeFile {
  write(text: string): void;
  /** Puts what was written in the file's place. */
  commit(): void;
  /** Leaves the file as it was. Does nothing after a commit, so it suits a `finally`. */
  discard(): void;
}

interface Sink {
  fd: number;
  publish(): void;
  close(): void;
}

const CHUNK_BYTES = 1 << 16;
const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const CAUSES: Record<string, string> = {
  ENOENT: "its folder does not exist",
  ENOTDIR: "a part of its path is not a folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
};

export function writeWhole(path: string, text: string): void {
  const file = openWhole(path);
  file.write(text);
  file.commit();
}

export function openWhole(path: string): WholeFile {
  let sink: Sink | undefined;
  let pending = "";

  function discard(): void {
    sink?.close();
    sink = undefined;
  }

  function refuse(error: unknown): never {
    discard();
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw new InputError(`${path} cannot be written: ${CAUSES[code] ?? message}.`);
  }

  function flush(last: boolean): void {
    if (!sink) throw new Error(`${path} is already committed or discarded.`);
    try {
      writeAll(sink.fd, Buffer.from(pending));
      pending = "";
      if (last) sink.publish();
    } catch (error) {
      refuse(error);
    }
  }

  if (path === "") throw new InputError("An output file's name is empty.");
  try {
    sink = openStream(path) ?? openSpool(followLinks(path));
  } catch (error) {
    refuse(error);
  }
  return {
    write(text) {
      pending += text;
      if (pending.length >= CHUNK_BYTES) flush(false);
    },
    commit() {
      flush(true);
      discard();
    },
    discard,
  };
}

/** A device, a pipe or this process's own output cannot be replaced, so it is written in place. */
function openStream(path: string): Sink | undefined {
  const target = fs.statSync(path, { throwIfNoEntry: false });
  if (!target) return undefined;
  for (const fd of [1, 2]) {
    const own = fs.fstatSync(fd);
    if (own.ino !== 0 && own.ino === target.ino && own.dev === target.dev) {
      return { fd, publish() {}, close() {} };
    }
  }
  if (target.isFile() && !/^\/(dev|proc\/\w+)\/fd\//.test(resolve(path))) return undefined;
  const fd = fs.openSync(path, "a");
  return { fd, publish() {}, close: () => fs.closeSync(fd) };
}

/** Also follows a link whose file is yet to be made, which realpath refuses. */
function followLinks(path: string): string {
  if (!fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return followLinks(resolve(fs.realpathSync(dirname(path)), fs.readlinkSync(path)));
}

/**
 * Text gathers in a file that has no name, so nothing is left however the process ends. Cleaning up in a
 * signal handler would not do: while one is set, Ctrl-C cannot stop a synchronous run.
 */
function openSpool(target: string): Sink {
  if (target.endsWith("/")) throw Object.assign(new Error(), { code: "EISDIR" });
  const old = fs.statSync(target, { throwIfNoEntry: false });
  if (old) fs.accessSync(target, fs.constants.W_OK);
  // Windows may keep the name of a deleted file for as long as that is open, so the copy takes another.
  const [spool, temporary] = [0, 1].map(() => join(dirname(target), `.sumkeep-${crypto.randomUUID()}.tmp`));
  const fd = fs.openSync(spool, "wx+", 0o600);
  fs.unlinkSync(spool);
  return {
    fd,
    publish() {
      holdSignals();
      try {
        copy(fd, temporary, old?.mode);
        fs.renameSync(temporary, target);
      } finally {
        fs.rmSync(temporary, { force: true });
      }
    },
    close: () => fs.closeSync(fd),
  };
}

function copy(from: number, path: string, mode: number | undefined): void {
  const to = fs.openSync(path, "wx", mode);
  try {
    // The mode given to open is narrowed by the umask.
    if (mode !== undefined && fs.fstatSync(to).mode !== mode) fs.fchmodSync(to, mode);
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
    for (let position = 0, count = 1; count > 0; position += count) {
      count = fs.readSync(from, chunk, 0, chunk.length, position);
      writeAll(to, chunk.subarray(0, count));
    }
    fs.fsyncSync(to);
  } finally {
    fs.closeSync(to);
  }
}

let holding = false;

/** Puts off Ctrl-C until the event loop next polls, by when the temporary file is gone. */
function holdSignals(): void {
  if (holding) return;
  holding = true;
  function release(): void {
    holding = false;
    for (const signal of STOP_SIGNALS) process.off(signal, resend);
  }
  function resend(signal: NodeJS.Signals): void {
    const unhandled = process.listenerCount(signal) === 1;
    release();
    if (unhandled) process.kill(process.pid, signal);
  }
  for (const signal of STOP_SIGNALS) process.prependListener(signal, resend);
  setImmediate(() => setImmediate(release));
}

function writeAll(fd: number, bytes: Buffer): void {
  for (let done = 0; done < bytes.length; ) {
    try {
      done += fs.writeSync(fd, bytes, done);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // The reader has all it wants, as with `| head`.
      if (code === "EPIPE") return;
      if (code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}
