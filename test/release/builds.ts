/**
 * Works a build of Sumkeep from the outside, be it today's or the release. record-fixtures.ts runs without
 * vitest, so `context` here is anything with a test context's `onTestFinished` and `skip`.
 */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath, pathToFileURL } from "node:url";
import { connectAsync } from "mqtt";
import { releaseFolder, whyNoRelease } from "../support/release.ts";

const PATIENCE_MS = 300_000;

export const fixture = (name) => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));

/** What record-fixtures.ts saw the release do. */
export const recorded = (name) => JSON.parse(readFileSync(fixture(`${name}.json`), "utf8"));

export function scratch(context) {
  const folder = mkdtempSync(join(tmpdir(), "sumkeep-"));
  context.onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Resolves to the first truthy answer. `what` may be a function, to tell the state at the time of giving up. */
export async function until(ask, what) {
  for (const endMs = Date.now() + PATIENCE_MS; Date.now() < endMs; await sleep(50)) {
    const answer = await ask();
    if (answer) return answer;
  }
  throw new Error(`Gave up waiting for ${typeof what === "function" ? what() : what}.`);
}

function buildAt(folder) {
  /** The command, in the background. `stdout` and `stderr` fill as it runs. */
  function start(context, args, cwd = tmpdir()) {
    const child = spawn(process.execPath, [join(folder, "dist/cli/main.js"), ...args], {
      cwd,
      env: {
        ...process.env,
        NO_COLOR: "1",
        SUMKEEP_MQTT_USERNAME: "operator",
        SUMKEEP_MQTT_PASSWORD: "test",
      },
      timeout: 2 * PATIENCE_MS,
      killSignal: "SIGKILL",
    });
    const running = { stdout: "", stderr: "", status: undefined };
    for (const name of ["stdout", "stderr"]) {
      child[name].setEncoding("utf8").on("data", (text) => {
        running[name] += text;
      });
    }
    const ended = once(child, "close").then(([status]) => Object.assign(running, { status }));
    const stop = (signal = "SIGINT") => {
      child.kill(signal);
      return ended;
    };
    context.onTestFinished(() => stop("SIGKILL"));
    const told = (pattern) =>
      until(
        () => {
          const [match] = pattern.exec(running.stderr) ?? [];
          if (!match && running.status !== undefined) throw new Error(`${args[0]} ended: ${running.stderr}`);
          return match;
        },
        () => `${pattern} in: ${running.stderr}`,
      );
    return Object.assign(running, { ended, stop, told });
  }
  return {
    folder,
    start,
    run: (context, args, cwd) => start(context, args, cwd).ended,
    import: (path) => import(pathToFileURL(join(folder, "dist", path)).href),
  };
}

export const today = buildAt(fileURLToPath(new URL("../..", import.meta.url)));

/** Skips the test where the history is absent. */
export function release(context) {
  const obstacle = whyNoRelease();
  context.skip(obstacle !== undefined, obstacle);
  return buildAt(releaseFolder());
}

/** The latest payload on each topic that passes the filter. */
export async function listen(context, url, filter) {
  const client = await connectAsync(url, { connectTimeout: PATIENCE_MS });
  context.onTestFinished(() => client.endAsync(true));
  const latest = new Map();
  client.on("message", (topic, payload) => latest.set(topic, payload));
  await client.subscribeAsync(filter);
  return { client, latest };
}
