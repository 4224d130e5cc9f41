/**
 * What the agent costs a board, beside the release: ESPRUINO_BIN=PATH npm run bench -- footprint [GAUGE...]
 *
 * The first agent of the CPU example runs on Espruino's Linux build, with four Node agents for neighbors. The gauges
 * are bytes, blocks, stack and instructions; the last needs Valgrind.
 */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { figure } from "../../report/numbers.ts";
import { deepestStack, peakBlocks } from "../support/board-gauges.ts";
import { instructionsPerRound } from "../support/board-replay.ts";
import { type Build, cpuScenario, planIn, programsIn, type Rig, withRig } from "../support/board-rig.ts";
import { showTable, showTarget } from "../support/figures.ts";

const BUILDS: Build[] = ["release", "version 1", "version 2"];
/** No neighbor asks again while a slow board works. */
const PATIENT = { retryMs: 3000 };

const star = (build: Build) => ({ ...cpuScenario(build, 5, { topology: "star" }), timing: PATIENT });
const { protocol: _protocol, agents, ...common }: Record<string, unknown> = star("version 2");
/** The same agents, as devices that are off or take whole steps from 10 up, behind a meter that speaks JSON. */
const site = {
  ...common,
  agents: (agents as object[]).map((agent) => ({ ...agent, minOn: 10, step: 1 })),
  meter: { topic: "tele/mains/SENSOR", path: "ENERGY.Current", scale: -1, offset: 263, fallback: 100 },
};

const folder = mkdtempSync(join(tmpdir(), "sumkeep-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

const asked = process.argv.slice(2);
const wants = (name: string): boolean => asked.length === 0 || asked.includes(name);
const figures: Record<string, number[]> = {};
function note(name: string, value: number): void {
  figures[name] = [...(figures[name] ?? []), value];
}

for (const build of [...BUILDS, "site"] as const) {
  const options =
    build === "site"
      ? ({ build: "version 2", scenario: site, index: 0 } as const)
      : { build, scenario: star(build), index: 0, isEndless: true };
  const plan = await planIn(folder, options.scenario, build !== "site");
  const texts = (await programsIn(folder, options.build, plan, "mqtt://127.0.0.1")).map(({ text }) => text);
  if (wants("bytes")) note("bytes", texts[0].length);
  for (const [name, gauge, expected] of [
    ["blocks", peakBlocks, "blocks"],
    ["stack", deepestStack, "stackBytes"],
  ] as const) {
    if (!wants(name)) continue;
    await withRig(options, async (rig: Rig) => {
      note(name, await gauge(rig));
      note(`  ${name} that build expects`, rig.program[expected] ?? NaN);
    });
  }
  if (wants("instructions") && build !== "site") {
    note("instructions", instructionsPerRound(plan, texts, true));
    note("  with each frame alone", instructionsPerRound(plan, texts, false));
  }
}

const cell = (value: number | undefined): string => (value ? `${Math.round(value)}` : "");
showTable([
  ["", ...BUILDS, "of the release's", "a site with a meter"],
  ...Object.entries(figures).map(([name, [release, first, second, metered]]) => [
    name,
    ...[release, first, second].map(cell),
    release ? figure(second / release, 2) : "",
    cell(metered),
  ]),
]);
const { bytes, blocks, stack, instructions } = figures;
if (bytes)
  showTarget("at most 12,000 bytes, and 16,000 for the site", bytes[2] <= 12_000 && bytes[3] <= 16_000);
if (blocks) showTarget("at most 900 variable blocks", blocks[2] <= 900);
if (stack) showTarget("at most 0.67 of the release's stack", stack[2] <= 0.67 * stack[0]);
if (instructions)
  showTarget("at most a fifth of the release's instructions a round", instructions[2] <= instructions[0] / 5);
