import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const root = fileURLToPath(new URL("../..", import.meta.url));

/** The built command; the test run builds it first. */
export const cliPath = join(root, "dist/cli/main.js");

export function sumkeep(args, options = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [cliPath, ...args], {
    cwd: root,
    encoding: "utf8",
    timeout: 500_000,
    maxBuffer: 2 ** 28,
    ...options,
  });
  return { status, stdout, stderr };
}

/** A folder that is removed when the test ends. A concurrent test must give its context. */
export function scratchFolder(context = { onTestFinished }) {
  const folder = mkdtempSync(join(tmpdir(), "sumkeep-"));
  context.onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Writes text and bytes as they are, and anything else as JSON. */
export function scratchFile(name, content, context = { onTestFinished }) {
  const path = join(scratchFolder(context), name);
  const isRaw = typeof content === "string" || Buffer.isBuffer(content);
  writeFileSync(path, isRaw ? content : JSON.stringify(content, null, 1));
  return path;
}
