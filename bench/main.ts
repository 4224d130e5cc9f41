/**
 * npm run bench                     startup, bits, release, speed and scale
 * npm run bench -- NAME [ARGUMENTS] one benchmark; its file says what it takes
 */
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { fileURLToPath } from "node:url";

/** The others need Mosquitto or Espruino, or take many minutes. */
const USUAL = ["startup", "bits", "release", "speed", "scale"];

const names = readdirSync(new URL(".", import.meta.url))
  .filter((file) => file.endsWith(".ts") && file !== "main.ts")
  .map((file) => file.slice(0, -".ts".length));
const [asked, ...rest] = process.argv.slice(2);
if (asked !== undefined && !names.includes(asked)) {
  console.error(`The benchmarks are ${names.join(", ")}.\nExample:\n  npm run bench -- speed`);
  process.exit(asked === "--help" ? 0 : 2);
}

console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}`);
for (const name of asked === undefined ? USUAL : [asked]) {
  console.log(`\n${name}`);
  const path = fileURLToPath(new URL(`${name}.ts`, import.meta.url));
  const { status } = spawnSync(process.execPath, [...process.execArgv, path, ...rest], { stdio: "inherit" });
  if (status !== 0) process.exitCode = 1;
}
