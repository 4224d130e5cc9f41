/**
 * What CPU scheduling on a ring of 12 puts through Mosquitto's sockets: npm run bench -- wire [FLEETS = 5] [SLOWER = 1]
 *
 * Node agents connect through a proxy that counts both directions. Fleets settle one after another, and rest side by
 * side. A busy machine slows the rounds, and boards then ask again and pay more often. SLOWER stretches every timer
 * and every span here, which to the fleets is a machine that many times quicker.
 */
import { mkdtempSync, rmSync } from "node:fs";
import { loadavg, tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { startFleet } from "../deploy/host/fleet.ts";
import { WEAR_MS } from "../plan/agent-settings.ts";
import { Random } from "../plan/numerics/random.ts";
import { bytes, figure } from "../report/numbers.ts";
import type { Protocol, ScenarioVersion } from "../scenario/scenario.ts";
import { simulate } from "../sim/run.ts";
import { median } from "../sim/sweep/summary.ts";
import { startCountingProxy } from "../test/support/counting-proxy.ts";
import { startMosquitto } from "../test/support/mosquitto.ts";
import { showTable, showTarget } from "./support/figures.ts";
import { cpuFleet, planFor } from "./support/fleets.ts";

const [FLEETS = 5, SLOWER = 1] = process.argv.slice(2).map(Number);
const FIRST_SEED = 2_000_000;
const TIMERS = ["retryMs", "timeoutMs", "heartbeatMs", "storeMs", "quietMs", "reportMs"] as const;
/** The count to settle runs until this long after the last setpoint has reached the optimum. */
const AFTER_MS = 5000;
/** The count at rest starts later: a board stores what it was paid within `wearMs`, and then reports once more. */
const CALM_MS = WEAR_MS + AFTER_MS;
/** A whole number of either version's heartbeats. */
const REST_MS = 60_000;
const MOST_MS = 300_000;

const UNIFORM: Protocol = { map: { type: "uniform", q: 0.125 } };
const CASES: { name: string; protocol?: Protocol; loss?: number }[] = [
  { name: "uniform map", protocol: UNIFORM },
  { name: "adaptive map", protocol: { map: { type: "adaptive", q: 0.125 } } },
  { name: "no option" },
  { name: "uniform map, 30% loss", protocol: UNIFORM, loss: 0.3 },
];

type Figures = Record<"settle" | "rest" | "simulatedSettle" | "simulatedRest" | "bits", number>;

const cleanUp: (() => unknown)[] = [];

async function count(
  { protocol, loss }: (typeof CASES)[number],
  version: ScenarioVersion,
  seed: number,
  onOptimum: () => void,
): Promise<Figures> {
  const planned = planFor(cpuFleet(12, seed, { version, name: "cpu", protocol, channel: { loss } }));
  const { agents, epsilon, traffic } = simulate(planned);
  // Under loss, a fleet waits for its timers, and hardly for the machine.
  const slower = loss ? 1 : SLOWER;
  const timing = { wearMs: slower * WEAR_MS };
  const plan = { ...planned, scenario: { ...planned.scenario, timing }, fleet: { ...planned.fleet } };
  for (const timer of TIMERS) plan.fleet[timer] *= slower;
  const { port } = await startMosquitto({
    skip: (absent: boolean, why: string) => {
      if (absent) throw new Error(why);
    },
    onTestFinished: (step: () => unknown) => cleanUp.unshift(step),
  });
  const random = new Random(seed);
  const proxy = await startCountingProxy(port, ({ cmd }) => cmd === "publish" && random.chance(loss ?? 0));
  const stateFolder = mkdtempSync(join(tmpdir(), "sumkeep-bench-"));
  cleanUp.unshift(proxy.stop, () => rmSync(stateFolder, { recursive: true, force: true }));

  const misses = agents.map(() => Infinity);
  const isAtOptimum = (): boolean => Math.hypot(...misses) <= (epsilon ?? 0);
  const startMs = performance.now();
  let changedMs = startMs;
  const fleet = await startFleet(plan, {
    broker: { url: proxy.url },
    engine: "node",
    stateFolder,
    onSetpoint(index, units) {
      misses[index] = units * plan.scale.unit - (agents[index].optimum as number);
      changedMs = performance.now();
      if (isAtOptimum()) onOptimum();
    },
  });
  cleanUp.unshift(fleet.stop);
  while (!isAtOptimum() || performance.now() < changedMs + slower * (CALM_MS + REST_MS)) {
    if (performance.now() > startMs + slower * MOST_MS) throw new Error(`Fleet ${seed} has not settled.`);
    await sleep(500);
  }
  const between = (fromMs: number, toMs: number): number =>
    proxy.passages.reduce((all, { atMs, bytes }) => (atMs >= fromMs && atMs < toMs ? all + bytes : all), 0);

  await fleet.stop();
  if (between(0, Infinity) !== proxy.socketBytes())
    throw new Error("The packets are not all that the sockets read.");
  const [settledMs, calmMs] = [AFTER_MS, CALM_MS].map((ms) => changedMs + slower * ms);
  return {
    settle: between(0, settledMs),
    rest: (between(calmMs, calmMs + slower * REST_MS) * 3_600_000) / REST_MS,
    simulatedSettle: traffic.socketBytes as number,
    simulatedRest: traffic.restBytesPerHour as number,
    bits: traffic.gradientBitsPerLink,
  };
}

const middle = (runs: Figures[], name: keyof Figures): number => median(runs.map((run) => run[name]));
const percent = (part: number): string => `${part > 0 ? "+" : ""}${(100 * part).toFixed(1)}%`;

/** By what part the simulator's figures are off: in the median, and at the worst. */
function errorsOf(runs: Figures[], simulated: keyof Figures, counted: keyof Figures): [number, number] {
  const errors = runs.map((run) => run[simulated] / run[counted] - 1);
  return [
    median(errors),
    errors.reduce((worst, error) => (Math.abs(error) > Math.abs(worst) ? error : worst)),
  ];
}

async function main(): Promise<void> {
  const started: Promise<Figures>[] = [];
  for (const each of CASES) {
    for (const version of [1, 2] as const) {
      for (let i = 0; i < FLEETS; i++) {
        await new Promise<void>((goOn, fail) => {
          const figures = count(each, version, FIRST_SEED + i, goOn);
          figures.catch(fail);
          started.push(figures);
        });
      }
    }
  }
  const load = loadavg()[0];
  const all = await Promise.all(started);
  const cases = CASES.map((each) => ({ ...each, versions: [all.splice(0, FLEETS), all.splice(0, FLEETS)] }));

  console.log(
    `Medians of ${FLEETS} fleets, at a load of ${load.toFixed(1)}. The simulator's error is the median and the worst.`,
  );
  showTable([
    ["", "version", "bits/link", "to settle", "simulator", "an hour at rest", "simulator"],
    ...cases.flatMap(({ name, versions }) =>
      versions.map((runs, at) => [
        name,
        `${at + 1}`,
        figure(middle(runs, "bits"), 3),
        bytes(middle(runs, "settle")),
        errorsOf(runs, "simulatedSettle", "settle").map(percent).join(", "),
        bytes(middle(runs, "rest")),
        errorsOf(runs, "simulatedRest", "rest").map(percent).join(", "),
      ]),
    ),
  ]);
  for (const { name, loss, versions } of cases) {
    const [settling, resting] = (["settle", "rest"] as const).map(
      (part) => middle(versions[0], part) / middle(versions[1], part),
    );
    showTarget(`${name}: ${settling.toFixed(1)} times fewer bytes to settle`, settling >= (loss ? 1 : 5));
    if (loss) continue;
    showTarget(`${name}: ${resting.toFixed(1)} times fewer at rest`, resting >= 4);
    const errors = [
      errorsOf(versions[1], "simulatedSettle", "settle"),
      errorsOf(versions[1], "simulatedRest", "rest"),
    ];
    showTarget(
      `${name}: the simulator is within 5% for version 2`,
      errors.every(([error]) => Math.abs(error) <= 0.05),
    );
  }
}

try {
  await main();
} finally {
  for (const step of cleanUp) await step();
}
