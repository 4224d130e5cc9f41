/**
 * What users wait for, beside the last release: npm run bench -- release [TURNS]
 *
 * The two built commands take turns, so that a busy machine slows both. Each time is the median of its turns.
 */
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { figure } from "../../report/numbers.ts";
import { median } from "../../sim/sweep/summary.ts";
import { releaseFolder } from "../../test/support/release.ts";
import { showTable, showTarget } from "../support/figures.ts";
import { cpuFleet } from "../support/fleets.ts";

const TURNS = Number(process.argv[2] ?? 5);
const MOST_RATIO = 1.5;
const ROOT = fileURLToPath(new URL("../..", import.meta.url));
/** The shell's `times` gives the CPU time of its children, with their threads. */
const TIMED = ["-c", '"$@" && times >&2', "sh", process.execPath];

function secondsOf(root: string, args: string[]): { clock: number; cpu: number } {
  const command = [...TIMED, join(root, "dist/cli/main.js"), ...args];
  const startMs = performance.now();
  const { status, stderr } = spawnSync("sh", command, { cwd: ROOT, stdio: ["ignore", "ignore", "pipe"] });
  const clock = (performance.now() - startMs) / 1000;
  if (status !== 0) throw new Error(`sumkeep ${args.join(" ")} failed in ${root}:\n${stderr}`);
  const times = [...`${stderr}`.matchAll(/(\d+)m([\d.]+)s/g)].slice(-2);
  return { clock, cpu: times.reduce((sum, [, minutes, seconds]) => sum + 60 * +minutes + +seconds, 0) };
}

const release = releaseFolder();
const folder = mkdtempSync(join(tmpdir(), "sumkeep-"));
process.on("exit", () => rmSync(folder, { recursive: true }));
writeFileSync(join(folder, "fleet.json"), JSON.stringify(cpuFleet(100_000, 1, { network: undefined })));

const rows = Object.entries({
  "a sweep": ["sweep", "test/release/fixtures/examples/cpu.json", "--bits", "4..16", "--seeds", "100"],
  "a tuning": ["tune", "test/release/fixtures/examples/cpu.json"],
  "a run of 100,000 agents": ["run", join(folder, "fleet.json")],
}).map(([name, args]) => {
  const turns = Array.from({ length: TURNS }, () => [release, ROOT].map((root) => secondsOf(root, args)));
  const [clock, cpu] = (["clock", "cpu"] as const).map((kind) => {
    const [then, now] = [0, 1].map((side) => median(turns.map((turn) => turn[side][kind])));
    return [then, now, now / then];
  });
  return { name, ratio: clock[2], cells: [...clock, ...cpu].map((value) => figure(value, 2)) };
});

showTable([
  ["", "clock, s: release", "now", "ratio", "CPU, s: release", "now", "ratio"],
  ...rows.map(({ name, cells }) => [name, ...cells]),
]);
for (const { name, ratio } of rows)
  showTarget(`${name} in at most ${MOST_RATIO} times the release's time`, ratio <= MOST_RATIO);
