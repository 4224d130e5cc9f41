/** The built command's sweep of 4 to 16 bits by 100 seeds, by the clock: npm run bench -- sweep */
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { figure } from "../report/numbers.ts";
import type { Sweep } from "../sim/sweep/summary.ts";

import { showTarget } from "./support/figures.ts";

const startMs = performance.now();
const stdout = execFileSync(
  process.execPath,
  ["dist/cli/main.js", "sweep", "examples/cpu.json", "--bits", "4..16", "--seeds", "100", "--json"],
  { cwd: fileURLToPath(new URL("..", import.meta.url)), encoding: "utf8" },
);
const seconds = (performance.now() - startMs) / 1000;
const { rows }: Sweep = JSON.parse(stdout);
const sum = (name: "runs" | "settled" | "clipped" | "overEpsilon"): number =>
  rows.reduce((all, row) => all + row[name], 0);

console.log(
  `  ${sum("runs")} runs in ${figure(seconds, 2)} s: ${sum("settled")} settled, ${sum("clipped")} clipped`,
);
showTarget("under 10 s", seconds < 10);
showTarget("no settled run above its ε without clipping", sum("overEpsilon") === 0);
