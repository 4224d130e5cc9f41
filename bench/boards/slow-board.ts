/**
 * One slow board among fast ones, beside the release: ESPRUINO_BIN=PATH npm run bench -- slow-board [TURNS] [LIMIT_S]
 *
 * The CPU example's first agent runs on Espruino's Linux build, slowed to about an ESP32-C3's speed. The next five are
 * Node agents. No timing is set. The clock runs from the board's power-on until every setpoint has come to the
 * optimum to stay. A fleet that is not there by the limit counts as the limit, which can only flatter it.
 */
import { setTimeout as sleep } from "node:timers/promises";
import { optimumOf } from "../../grade/optimum.ts";
import { figure } from "../../report/numbers.ts";
import { median } from "../../sim/sweep/summary.ts";
import { type Build, cpuScenario, type Rig, withRig } from "../support/board-rig.ts";
import { showTable, showTarget } from "../support/figures.ts";

const TURNS = Number(process.argv[2] ?? 3);
const LIMIT_MS = 1000 * Number(process.argv[3] ?? 180);
const SLOWDOWN = 50;
const LEAST_GAIN = 4;
/** In cycles, of which each agent has about 40. */
const NEAR = 0.1;
const STAY_MS = 5000;

async function race(rig: Rig): Promise<{ ms: number; rounds: number; slowdown: number }> {
  const { shares } = optimumOf(rig.plan.problem);
  rig.start(["program.js"]);
  const slowdown = rig.slowDown(SLOWDOWN);
  const startMs = performance.now();
  let [ms, rounds] = [0, 0];
  for (let nowMs = 0; nowMs < ms + STAY_MS && ms < LIMIT_MS; nowMs = performance.now() - startMs) {
    const isThere = shares.every((best, i) => Math.abs(rig.setpoints[i] - best) <= NEAR);
    if (!isThere) [ms, rounds] = [Math.min(nowMs, LIMIT_MS), rig.rounds];
    await sleep(20);
  }
  return { ms, rounds, slowdown: slowdown() };
}

const rows: string[][] = [];
const gains = new Map<string, number>();
for (const topology of ["ring", "star"]) {
  const [release, now] = [await measure("release", topology), await measure("version 2", topology)];
  gains.set(topology, release / now);
}

async function measure(build: Build, topology: string): Promise<number> {
  const turns = [];
  while (turns.length < TURNS)
    turns.push(await withRig({ build, scenario: cpuScenario(build, 6, { topology }), index: 0 }, race));
  rows.push([
    `${topology}, ${build}`,
    turns.map(({ ms }) => (ms < LIMIT_MS ? "" : "over ") + figure(ms / 1000, 3)).join(", "),
    turns.map(({ rounds }) => rounds).join(", "),
    turns.map(({ slowdown }) => Math.round(slowdown)).join(", "),
  ]);
  return median(turns.map(({ ms }) => ms));
}

showTable([["", "seconds", "the board's rounds", "times slower"], ...rows]);
for (const [topology, gain] of gains)
  showTarget(`a ${topology} at least ${LEAST_GAIN} times sooner (${figure(gain, 2)})`, gain >= LEAST_GAIN);
