/** Runs a page's commands as they are written. See page-blocks.ts for what a page may say about them. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { cliPath, root } from "./cli.ts";
import { espruinoBin } from "./espruino.ts";
import { findProgram } from "./live/mosquitto.ts";
import { blocksOf, missingLine } from "./page-blocks.ts";

const PATIENCE = { timeout: 250_000, interval: 250 };
const BLOCK_MS = 300_000;

/** A folder with a copy of examples/, in which `sumkeep`, `npx sumkeep` and the library are this checkout's. */
function makeFolder() {
  const folder = mkdtempSync(join(tmpdir(), "sumkeep-page-"));
  cpSync(join(root, "examples"), join(folder, "examples"), { recursive: true });
  mkdirSync(join(folder, "node_modules/.bin"), { recursive: true });
  symlinkSync(root, join(folder, "node_modules/sumkeep"));
  const command = `#!/bin/sh\nexec "${process.execPath}" "${cliPath}" "$@"\n`;
  writeFileSync(join(folder, "node_modules/.bin/sumkeep"), command, { mode: 0o755 });
  return folder;
}

function start({ language, script }, cwd, variables) {
  const PATH = [join(cwd, "node_modules/.bin"), process.env.PATH, "/usr/sbin"].join(delimiter);
  const command =
    language === "sh" ? ["bash", "-eo", "pipefail", "-c"] : [process.execPath, "--input-type=module", "-e"];
  const env = { ...process.env, PATH, NO_COLOR: "1", ...variables };
  // Two pipes would be read in no order.
  const child = spawn("bash", ["-c", 'exec "$@" 2>&1', "bash", ...command, script], {
    cwd,
    env,
    detached: true,
  });
  const run = { output: "", status: undefined };
  // A person presses Enter whenever asked.
  child.stdin.on("error", () => {}).end("\n".repeat(100));
  child.stdout.setEncoding("utf8").on("data", (text) => {
    run.output += text;
  });
  run.ended = once(child, "close").then(([status]) => {
    run.status = status;
  });
  run.interrupt = () => {
    if (run.status === undefined) process.kill(-child.pid, "SIGINT");
    return run.ended;
  };
  return run;
}

/**
 * Makes a test of each block of the page, whose path starts at the checkout. They run in order in one folder.
 * `variablesOf(folder)` may give, or promise, environment variables for all of them.
 */
export function testPage(path, variablesOf = () => ({})) {
  describe(path, () => {
    const runs = [];
    let folder = "";
    let variables = {};
    beforeAll(async () => {
      folder = makeFolder();
      variables = await variablesOf(folder);
    });
    afterAll(async () => {
      for (const run of runs) await run.interrupt();
      rmSync(folder, { recursive: true, force: true });
    });

    async function check(block) {
      const run = start(block, folder, variables);
      runs.unshift(run);
      const printsAll = () => expect(missingLine(block.shown, run.output), run.output).toBeUndefined();
      if (block.notes.background) {
        await vi.waitFor(() => run.status === undefined && printsAll(), PATIENCE);
        expect(run.status, run.output).toBeUndefined();
        return;
      }
      await run.ended;
      expect(run.status, run.output).toBe(Number(block.notes.exit?.[0] ?? 0));
      printsAll();
    }

    for (const block of blocksOf(readFileSync(join(root, path), "utf8"))) {
      const { skip, needs = [], repeat } = block.notes;
      test(`line ${block.line}: ${block.script.split("\n")[0]}`, { timeout: BLOCK_MS }, async (context) => {
        context.skip(Boolean(skip), skip?.join(" "));
        for (const name of needs) {
          if (name === "espruino") espruinoBin(context);
          else context.skip(!findProgram(name), `${name} is not installed`);
        }
        await (repeat ? vi.waitFor(() => check(block), PATIENCE) : check(block));
      });
    }
  });
}
