import { spawn } from "node:child_process";
import { once } from "node:events";
import { onTestFinished } from "vitest";
import { cliPath } from "./cli.ts";

/** The command, while this process goes on serving. `result` fills as it runs, and `done` resolves to it. */
export function background(args, env = {}) {
  const child = spawn(process.execPath, [cliPath, ...args], { env: { ...process.env, ...env } });
  const result = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].on("data", (text) => {
      result[name] += text;
    });
  }
  onTestFinished(() => void child.kill("SIGKILL"));
  const done = once(child, "close").then(([status]) => ({ ...result, status }));
  return { child, result, done };
}
