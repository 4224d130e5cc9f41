/** Two processes on one agent's records would each spend its share. */
import { createHash } from "node:crypto";
import { once } from "node:events";
import { realpathSync } from "node:fs";
import { createServer } from "node:net";
import { InputError } from "../../scenario/input-error.ts";

/** Names that the system frees when their owner dies, however it dies. macOS has none. */
const PREFIXES: Partial<Record<NodeJS.Platform, string>> = { linux: "\0", win32: "\\\\.\\pipe\\" };

/** Holds the folder until this process ends, or the returned function is called. */
export async function lockFolder(folder: string): Promise<() => void> {
  const prefix = PREFIXES[process.platform];
  if (!prefix) return () => {};
  const name = createHash("sha256").update(realpathSync(folder)).digest("hex");
  const server = createServer((socket) => socket.destroy()).unref();
  try {
    await once(server.listen(`${prefix}sumkeep-${name}`), "listening");
    return () => server.close();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EADDRINUSE") throw error;
    throw new InputError(
      `${folder}: another agent is running on these records. Stop it, or name another folder with --state.`,
    );
  }
}
