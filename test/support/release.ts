/** Release 0.1.0, built from git history. Benchmarks use it too, so it must not import vitest. */
import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { transformSync, version } from "esbuild";

export const RELEASE_COMMIT = "1a111ab";

const root = fileURLToPath(new URL("../..", import.meta.url));

/** Why the release cannot be built here, or undefined if it can. */
export function whyNoRelease(): string | undefined {
  const { status } = spawnSync("git", ["cat-file", "-e", `${RELEASE_COMMIT}^{commit}`], { cwd: root });
  return status === 0
    ? undefined
    : `the release is built from commit ${RELEASE_COMMIT}, which git does not find`;
}

/** One output for each source file, as tsc gave: the release finds its workers and its optimizer by their paths. */
function transpile(folder: string): void {
  const tsconfigRaw = fs.readFileSync(join(folder, "tsconfig.json"), "utf8");
  for (const top of JSON.parse(tsconfigRaw).include) {
    for (const name of fs.readdirSync(join(folder, top), { recursive: true, encoding: "utf8" })) {
      if (!name.endsWith(".ts")) continue;
      const source = fs.readFileSync(join(folder, top, name), "utf8");
      const { code } = transformSync(source, {
        loader: "ts",
        target: "es2022",
        charset: "utf8",
        tsconfigRaw,
      });
      const path = join(folder, "dist", top, name.replace(/\.ts$/, ".js"));
      fs.mkdirSync(dirname(path), { recursive: true });
      fs.writeFileSync(path, code.replace(/((?:from |import\(?\s*)"\.[^"]+)\.ts"/g, '$1.js"'));
    }
  }
}

/**
 * The folder of the built release: its tree as committed, with `dist/cli/main.js` and `dist/library/index.js`.
 * It runs on today's node_modules. Throws without the history; `whyNoRelease` tells that beforehand.
 */
export function releaseFolder(): string {
  const modules = fs.realpathSync(join(root, "node_modules"));
  const recipe = fs.readFileSync(fileURLToPath(import.meta.url));
  const key = createHash("sha256").update(modules).update(version).update(recipe).digest("hex").slice(0, 12);
  const folder = join(tmpdir(), `sumkeep-release-${RELEASE_COMMIT}-${key}`);
  if (fs.existsSync(folder)) return folder;
  const obstacle = whyNoRelease();
  if (obstacle) throw new Error(obstacle);

  // The folder gets its name only when it is whole. Of two that build at once, the first to rename wins.
  const draft = fs.mkdtempSync(`${folder}-draft-`);
  try {
    const archive = execFileSync("git", ["archive", RELEASE_COMMIT], { cwd: root, maxBuffer: 2 ** 26 });
    execFileSync("tar", ["-xf", "-"], { cwd: draft, input: archive });
    transpile(draft);
    fs.symlinkSync(modules, join(draft, "node_modules"), "junction");
    fs.renameSync(draft, folder);
  } catch (error) {
    if (!fs.existsSync(folder)) throw error;
  } finally {
    fs.rmSync(draft, { recursive: true, force: true });
  }
  return folder;
}
