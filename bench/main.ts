/**
 * npm run bench                     startup, bits, release, speed and scale
 * npm run bench -- NAME [ARGUMENTS] one benchmark; its file says what it takes
 */
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";

/** The others need Mosquitto or Espruino, or take many minutes. */
const USUAL = ["startup", "bits", "release", "speed", "scale"];

/** Each file in these folders is a benchmark, and gives it its name. */
const FOLDERS = ["boards", "performance", "safety", "sharing", "traffic"];

const paths = new Map(
  FOLDERS.flatMap((folder) =>
    readdirSync(new URL(folder, import.meta.url))
      .filter((file) => file.endsWith(".ts"))
      .map((file) => [basename(file, ".ts"), fileURLToPath(new URL(`${folder}/${file}`, import.meta.url))]),
  ),
);
const names = [...paths.keys()].sort();
const [asked, ...rest] = process.argv.slice(2);
if (asked !== undefined && !names.includes(asked)) {
  console.error(`The benchmarks are ${names.join(", ")}.\nExample:\n  npm run bench -- speed`);
  process.exit(asked === "--help" ? 0 : 2);
}

console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}`);
for (const name of asked === undefined ? USUAL : [asked]) {
  console.log(`\n${name}`);
  const path = paths.get(name) as string;
  const { status } = spawnSync(process.execPath, [...process.execArgv, path, ...rest], { stdio: "inherit" });
  if (status !== 0) process.exitCode = 1;
}
