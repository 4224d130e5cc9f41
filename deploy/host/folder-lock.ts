/** Two processes on one agent's records would each spend its share. The system frees each lock when its owner dies. */
import { createHash } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { InputError } from "../../scenario/input-error.ts";

type Lock = (folder: string) => Promise<() => void>;

/** As <fcntl.h> has it on macOS and the BSDs. Node passes it on, but has no name for it. */
const O_EXLOCK = 0x20;

const lockFile: Lock = async (folder) => {
  const { O_CREAT, O_NONBLOCK, O_RDWR } = fs.constants;
  let file: number | undefined = fs.openSync(join(folder, "lock"), O_RDWR | O_CREAT | O_NONBLOCK | O_EXLOCK);
  return () => {
    if (file !== undefined) fs.closeSync(file);
    file = undefined;
  };
};

function lockName(prefix: string): Lock {
  return async (folder) => {
    const name = createHash("sha256").update(fs.realpathSync(folder)).digest("hex");
    const server = createServer((socket) => socket.destroy()).unref();
    await once(server.listen(`${prefix}sumkeep-${name}`), "listening");
    return () => server.close();
  };
}

const LOCKS: Partial<Record<NodeJS.Platform, Lock>> = {
  linux: lockName("\0"),
  win32: lockName("\\\\.\\pipe\\"),
  darwin: lockFile,
  freebsd: lockFile,
  netbsd: lockFile,
  openbsd: lockFile,
};

/** Holds the folder until this process ends, or the returned function is called. */
export async function lockFolder(folder: string, platform = process.platform): Promise<() => void> {
  try {
    return (await LOCKS[platform]?.(folder)) ?? (() => {});
  } catch (error) {
    if (!["EADDRINUSE", "EAGAIN"].includes((error as NodeJS.ErrnoException).code ?? "")) throw error;
    throw new InputError(
      `${folder}: another agent is running on these records. Stop it, or name another folder with --state.`,
    );
  }
}
