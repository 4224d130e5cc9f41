/**
 * Time and memory against the size of a fleet on the default graph: npm run bench -- scale [AGENTS…]
 *
 * Each size is a process of its own, which reads a JSON file, plans it, runs it until it settles and grades it.
 */
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { figure } from "../../report/numbers.ts";
import { showTable, showTarget } from "../support/figures.ts";
import { cpuFleet } from "../support/fleets.ts";
import type { Costs } from "../support/run-file.ts";

const SIZES = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [10_000, 100_000, 1_000_000];
const RUNNER = fileURLToPath(new URL("../support/run-file.ts", import.meta.url));

const folder = mkdtempSync(join(tmpdir(), "sumkeep-"));
const all = SIZES.map((agents): Costs => {
  const file = join(folder, "fleet.json");
  writeFileSync(file, JSON.stringify(cpuFleet(agents, 1, { network: undefined })));
  return JSON.parse(
    execFileSync(process.execPath, [...process.execArgv, RUNNER, file], { encoding: "utf8" }),
  );
});
rmSync(folder, { recursive: true });

showTable([
  ["agents", "links", "rounds", "read µs/link", "plan µs/link", "round ns/link", "all, s", "peak MB"],
  ...all.map(({ links, rounds, read, plan, round, whole, peakBytes }, at) =>
    [
      SIZES[at],
      links,
      rounds,
      (read * 1e6) / links,
      (plan * 1e6) / links,
      (round * 1e9) / links,
      whole,
      peakBytes / 1e6,
    ].map((value) => figure(value, 2)),
  ),
]);
if (SIZES.includes(1_000_000))
  showTarget("a million agents in 1.5 GB", all[SIZES.indexOf(1_000_000)].peakBytes <= 1.5e9);
