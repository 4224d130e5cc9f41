/** A board's program on Espruino's Linux build, as a child process. */
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { accessSync, constants, statSync, writeFileSync } from "node:fs";
import { setPriority } from "node:os";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import type { Readable, Writable } from "node:stream";
import { InputError } from "../../scenario/input-error.ts";

export function findEspruino(env: NodeJS.ProcessEnv = process.env): string {
  const advice = "Set it to the path of Espruino's Linux build.";
  if (!env.ESPRUINO_BIN) throw new InputError(`ESPRUINO_BIN is not set. ${advice}`);
  const path = resolve(env.ESPRUINO_BIN);
  try {
    accessSync(path, constants.X_OK);
    if (statSync(path).isFile()) return path;
  } catch {
    // Refused below.
  }
  throw new InputError(`ESPRUINO_BIN (${env.ESPRUINO_BIN}) is not a program that can be run. ${advice}`);
}

/**
 * The interpreter does not notice when its parent dies. So a watcher waits on a pipe from the parent, and kills
 * the interpreter, which has taken over the shell's process id, if the pipe closes without a line.
 */
const WATCHED = '(read line <&3 || kill -9 $$) >/dev/null 2>&1 & exec "$0" "$@" 3<&-';

/** The interpreter, with its flash in `folder`. It cannot outlive this process. */
export function spawnEspruino(bin: string, folder: string, args: string[]): ChildProcess {
  const child = spawn("/bin/sh", ["-c", WATCHED, bin, ...args], {
    cwd: folder,
    // It must have a stdin that stays open: at the end of input it reads noise.
    stdio: ["pipe", "pipe", "ignore", "pipe"],
    // Ctrl-C is for the parent, which then stops the fleet.
    detached: true,
  });
  const watcher = child.stdio[3] as Writable;
  for (const pipe of [watcher, child.stdin]) pipe?.on("error", () => {});
  child.once("exit", () => watcher.end("\n"));
  try {
    // With a socket open it polls without a pause, and would starve the broker.
    if (child.pid) setPriority(child.pid, 10);
  } catch {
    // It has already gone, which its exit event tells.
  }
  return child;
}

export async function killEspruino(child: ChildProcess): Promise<void> {
  if (child.exitCode !== null || child.signalCode !== null) return;
  const exited = once(child, "exit");
  child.kill("SIGKILL");
  await exited;
}

const REBOOT_MS = 1000;

/** Runs a program until `stop`. The Linux build reboots by exiting, so it is started again if it exits. */
export function startEspruinoAgent(
  bin: string,
  folder: string,
  program: string,
  onLine: (line: string) => void,
): { stop(): Promise<void> } {
  let child: ChildProcess;
  let timer: NodeJS.Timeout | undefined;
  const bootLater = (): void => {
    timer = setTimeout(boot, REBOOT_MS);
  };
  function boot(): void {
    child = spawnEspruino(bin, folder, ["program.js"]).once("exit", bootLater);
    createInterface({ input: child.stdout as Readable }).on("line", onLine);
  }
  writeFileSync(join(folder, "program.js"), program, { mode: 0o600 });
  boot();
  return {
    stop() {
      clearTimeout(timer);
      return killEspruino(child.off("exit", bootLater));
    },
  };
}
