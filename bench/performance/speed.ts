/**
 * Agent-rounds a second on a ring, with frames and the audit: npm run bench -- speed [BASELINE FOLDER]
 *
 * The folder, ../shared/baseline unless given, holds the bare floating-point update as loop.c and loop.py.
 * Each takes AGENTS ROUNDS, and prints {"agentRoundsPerSecond": …}. One that cannot be run is left out.
 */
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Lockstep } from "../../plan/lockstep.ts";
import { exponential, figure } from "../../report/numbers.ts";
import { cpuSeconds, showTable } from "../support/figures.ts";
import { cpuFleet, planFor } from "../support/fleets.ts";

const BASELINE = process.argv[2] ?? fileURLToPath(new URL("../../../shared/baseline", import.meta.url));
/** Debian's NumPy belongs to the system's Python. */
const PYTHONS = ["/usr/bin/python3", "python3"];
const TRIES = 3;

interface Case {
  name: string;
  agents: number;
  rounds: number;
  fleets?: number;
}

const protocol = { map: { type: "uniform", q: 0.125 }, step: 0.16 } as const;

const CASES: Case[] = [
  { name: "12, short runs", agents: 12, rounds: 1000, fleets: 3000 },
  { name: "10,000, 1,000 rounds", agents: 10_000, rounds: 1000 },
  { name: "10,000, 20,000 rounds", agents: 10_000, rounds: 20_000 },
];

/** By CPU time, without planning. A fleet that comes to rest stops there. */
function simulatorRate({ agents, rounds, fleets = 1 }: Case): number {
  const all = Array.from(
    { length: fleets },
    (_, seed) => new Lockstep(planFor(cpuFleet(agents, seed, { protocol }))),
  );
  const start = cpuSeconds();
  for (const fleet of all) fleet.runTo(rounds);
  const seconds = cpuSeconds() - start;
  if (all.some((fleet) => fleet.sumErrorUnits > 0)) throw new Error("The audit failed.");
  return all.reduce((sum, fleet) => sum + agents * fleet.rounds, 0) / seconds;
}

/** The baselines go by the clock, so each gets many runs so short that some are not interrupted. */
function baselineRate(command: string[], agents: number, rounds: number): number | undefined {
  let best: number | undefined;
  for (let tries = 0; tries < 4 * TRIES; tries++) {
    const { status, stdout } = spawnSync(command[0], [...command.slice(1), `${agents}`, `${rounds}`]);
    if (status !== 0) return undefined;
    best = Math.max(best ?? 0, JSON.parse(stdout.toString()).agentRoundsPerSecond);
  }
  return best;
}

const folder = mkdtempSync(join(tmpdir(), "sumkeep-"));
const program = join(folder, "loop");
spawnSync("cc", ["-O3", "-march=native", join(BASELINE, "loop.c"), "-lm", "-o", program]);
const python = PYTHONS.find((name) => spawnSync(name, ["-c", "import scipy"]).status === 0) ?? PYTHONS[0];
const baselines = new Map(
  [...new Set(CASES.map(({ agents }) => agents))].map((agents) => {
    const rounds = agents < 100 ? 500 : 100;
    const numpy = baselineRate([python, join(BASELINE, "loop.py")], agents, rounds);
    return [agents, { numpy, c: baselineRate([program], agents, rounds) }];
  }),
);
rmSync(folder, { recursive: true });

const rows = CASES.map((one) => {
  const rate = Math.max(...Array.from({ length: TRIES }, () => simulatorRate(one)));
  const { numpy, c } = baselines.get(one.agents) ?? {};
  return { ...one, rate, numpy, c, ratio: numpy && rate / numpy };
});
showTable([
  ["agents", "Sumkeep", "NumPy", "C", "× NumPy"],
  ...rows.map(({ name, rate, numpy, c, ratio }) => [
    name,
    ...[rate, numpy, c].map((value) => (value ? exponential(value, 2) : "-")),
    ratio ? figure(ratio, 2) : "-",
  ]),
]);
if (!rows[0].numpy) console.log(`  NumPy was left out: it needs SciPy, and loop.py in ${BASELINE}.`);
