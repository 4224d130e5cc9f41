/**
 * What the agent costs a board, beside the release: ESPRUINO_BIN=PATH npm run bench -- footprint [GAUGE...]
 *
 * The first agent of the CPU example runs on Espruino's Linux build, with four Node agents for neighbors. The gauges
 * are bytes, blocks, stack and instructions; the last needs Valgrind.
 */
import { readFileSync } from "node:fs";
import { parse } from "yaml";
import { figure } from "../report/numbers.ts";
import { deepestStack, instructionsPerRound, peakBlocks } from "./support/board-gauges.ts";
import { type Build, cpuScenario, type Rig, withRig } from "./support/board-rig.ts";
import { showTable, showTarget } from "./support/figures.ts";

const GAUGES: Record<string, (rig: Rig) => Promise<number>> = {
  bytes: async (rig) => rig.program.text.length,
  blocks: peakBlocks,
  stack: deepestStack,
  instructions: (rig) => instructionsPerRound(rig, 60),
};
const BUILDS: Build[] = ["release", "version 1", "version 2"];
/** No neighbor asks again while a slow board works. */
const PATIENT = { retryMs: 3000 };

const site = {
  ...parse(readFileSync(new URL("../examples/garage.yaml", import.meta.url), "utf8"), { merge: true }),
  meter: { topic: "tele/mains/SENSOR", path: "ENERGY.Current", scale: -1, offset: 63, fallback: 36 },
  timing: PATIENT,
};

const asked = process.argv.slice(2);
const figures: Record<string, number[]> = {};
for (const [name, gauge] of Object.entries(GAUGES)) {
  if (asked.length > 0 && !asked.includes(name)) continue;
  figures[name] = [];
  for (const build of BUILDS) {
    const scenario = { ...cpuScenario(build, 5, { topology: "star" }), timing: PATIENT };
    figures[name].push(await withRig({ build, scenario, index: 0, isEndless: true }, gauge));
  }
  if (name !== "instructions")
    figures[name].push(await withRig({ build: "version 2", scenario: site, index: 0 }, gauge));
}

showTable([
  ["", ...BUILDS, "of the release's", "a site with a meter"],
  ...Object.entries(figures).map(([name, [release, first, second, metered]]) => [
    name,
    ...[release, first, second].map((value) => `${Math.round(value)}`),
    figure(second / release, 2),
    `${metered ?? ""}`,
  ]),
]);
const { bytes, blocks, stack, instructions } = figures;
if (bytes)
  showTarget("at most 12,000 bytes, and 16,000 for the site", bytes[2] <= 12_000 && bytes[3] <= 16_000);
if (blocks) showTarget("at most 900 variable blocks", blocks[2] <= 900);
if (stack) showTarget("at most 0.67 of the release's stack", stack[2] <= 0.67 * stack[0]);
if (instructions)
  showTarget("at most a fifth of the release's instructions a round", instructions[2] <= instructions[0] / 5);
