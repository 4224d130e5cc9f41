/** What the built command costs before it does any real work, beside Node's own start: npm run bench -- startup */
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { figure } from "../../report/numbers.ts";
import { showTable, showTarget } from "../support/figures.ts";

const REPEATS = 10;
const MAIN = "dist/cli/main.js";
const CASES: { name: string; args: string[]; mostMs?: number }[] = [
  { name: "node -e 0", args: ["-e", "0"] },
  { name: "--help", args: [MAIN, "--help"], mostMs: 100 },
  { name: "run, JSON", args: [MAIN, "run", "examples/cpu.json"], mostMs: 250 },
  { name: "run, YAML", args: [MAIN, "run", "examples/paper/cpu.yaml"], mostMs: 250 },
  { name: "run, CSV", args: [MAIN, "run", "examples/chargers.csv", "--total", "50"], mostMs: 250 },
];

/** Bash's `time` gives the clock, and the CPU time of all of a child's threads. */
function timeOnce(args: string[]): { clockMs: number; cpuMs: number } {
  const script = 'TIMEFORMAT="%R %U %S"; time "$@" >/dev/null 2>&1';
  const { status, stderr } = spawnSync("bash", ["--norc", "-c", script, "bash", process.execPath, ...args], {
    cwd: fileURLToPath(new URL("../..", import.meta.url)),
    // Node's own variables, such as NODE_EXTRA_CA_CERTS, can cost more than all that is measured here.
    env: { PATH: process.env.PATH },
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(`node ${args.join(" ")} ended with ${status}.`);
  const [clockMs, userMs, systemMs] = stderr.split(" ").map((seconds) => 1000 * Number(seconds));
  return { clockMs, cpuMs: userMs + systemMs };
}

// The cases take turns, so that a busy moment touches them alike. The least time of each counts.
const turns = Array.from({ length: REPEATS }, () => CASES.map(({ args }) => timeOnce(args)));
const least = (index: number, key: "clockMs" | "cpuMs"): number =>
  Math.min(...turns.map((turn) => turn[index][key]));

showTable([
  ["", "clock, ms", "CPU, ms", "CPU, times Node's"],
  ...CASES.map(({ name }, i) => [
    name,
    least(i, "clockMs").toFixed(0),
    least(i, "cpuMs").toFixed(0),
    figure(least(i, "cpuMs") / least(0, "cpuMs"), 2),
  ]),
]);
for (const [i, { name, mostMs }] of CASES.entries()) {
  if (mostMs) showTarget(`${name} in under ${mostMs} ms by the clock`, least(i, "clockMs") < mostMs);
}
