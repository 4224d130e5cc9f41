import { spawn } from "node:child_process";
import { once } from "node:events";
import { onTestFinished } from "vitest";
import { cliPath } from "../cli.ts";

/** The command, while this process goes on serving. `result` fills as it runs, and `done` resolves to it. */
export function background(args, env = {}) {
  const child = spawn(process.execPath, [cliPath, ...args], { env: { ...process.env, ...env } });
  const result = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].on("data", (text) => {
      result[name] += text;
    });
  }
  const done = once(child, "close").then(([status]) => ({ ...result, status }));
  // It must be gone before its folders are removed.
  onTestFinished(async () => {
    child.kill("SIGKILL");
    await done;
  });
  return { child, result, done };
}
