/**
 * Builds the JavaScript of dist/: the command, the library and their workers. Node takes longer to find and link
 * hundreds of small modules than to run them, so each `import()` of the source becomes a few large chunks,
 * and `run` and `plan` get one file of their own.
 */
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, parse } from "node:path";
import { fileURLToPath } from "node:url";
import { type BuildOptions, build, type Plugin } from "esbuild";
import { noticesOf } from "./notices.ts";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const DIST = join(ROOT, "dist");

/**
 * What `run` loads. These stay among the dependencies, at the very version that is bundled, so that a user's
 * `npm audit` and `npm sbom` tell the truth. Every other package is loaded from node_modules.
 */
const BUNDLED = ["big.js", "commander", "csv-parse", "fastest-levenshtein", "jsonc-parser", "yaml", "zod"];

/** Each lands among the chunks under its own name, so `new URL("./NAME.js", import.meta.url)` finds it. */
const WORKERS = ["sim/sweep/worker.ts", "sim/torture/batch.ts"];

const { dependencies, optionalDependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));

const common = {
  absWorkingDir: ROOT,
  bundle: true,
  platform: "node",
  target: "node20",
  mainFields: ["module", "main"],
  external: Object.keys({ ...dependencies, ...optionalDependencies }).filter(
    (name) => !BUNDLED.includes(name),
  ),
  // Constants are inlined across files. Names and lines are kept, for stack traces.
  minifySyntax: true,
  preserveSymlinks: true,
  metafile: true,
  write: false,
  logLevel: "warning",
} satisfies BuildOptions;

/** Takes the place of the quick entry among the chunks. An `import` would first scan all of that file for exports. */
const requireQuick: Plugin = {
  name: "quick",
  setup({ onLoad }) {
    onLoad({ filter: /cli.entry.quick\.ts$/ }, () => ({
      contents:
        'import { createRequire } from "node:module";\ncreateRequire(import.meta.url)("./quick.cjs");',
    }));
  },
};

const builds = await Promise.all([
  build({
    ...common,
    entryPoints: [
      { in: "cli/main.ts", out: "cli/main" },
      { in: "library/index.ts", out: "library/index" },
      ...WORKERS.map((path) => ({ in: path, out: `chunks/${parse(path).name}` })),
    ],
    outdir: DIST,
    chunkNames: "chunks/[name]-[hash]",
    splitting: true,
    format: "esm",
    plugins: [requireQuick],
  }),
  // As CommonJS, one file still loads each other package only when it is needed.
  build({
    ...common,
    entryPoints: ["cli/entry/quick.ts"],
    outfile: join(DIST, "chunks/quick.cjs"),
    format: "cjs",
    define: { "import.meta.url": "ownUrl" },
    banner: { js: '"use strict";\nconst ownUrl = require("node:url").pathToFileURL(__filename).href;' },
  }),
]);
const outputFiles = builds.flatMap((each) => each.outputFiles);
const inputs = new Set(builds.flatMap(({ metafile }) => Object.keys(metafile.inputs)));

/** Bundled CommonJS asks for Node's own modules by `require`, which an ES module lacks. One chunk does the asking. */
function withRequire(text: string): string {
  if (!text.includes("var __require =")) return text;
  const lines =
    'import { createRequire as requireAt } from "node:module";\nconst require = requireAt(import.meta.url);\n';
  return text.replace(/^(#!.*\n)?/, `$1${lines}`);
}

const files = new Map(outputFiles.map(({ path, text }) => [path, withRequire(text)]));
files.set(join(DIST, "THIRD-PARTY-NOTICES.txt"), noticesOf(ROOT, [...inputs], dependencies));
for (const [path, text] of files) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
}
// An earlier build's chunks go. The types, which tsc writes, stay.
for (const name of readdirSync(DIST, { recursive: true, encoding: "utf8" })) {
  if (name.endsWith(".js") && !files.has(join(DIST, name))) rmSync(join(DIST, name));
}
