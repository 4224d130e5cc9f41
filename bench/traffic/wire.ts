/**
 * What CPU scheduling on a ring of 12 puts through Mosquitto's sockets: npm run bench -- wire [FLEETS = 5] [SLOWER = 1]
 *
 * Node agents connect through a proxy that counts both directions. Fleets without loss settle one after another, and
 * all rest side by side. It takes about 12 minutes. A busy machine slows the rounds, and boards then ask again and pay
 * more often. SLOWER stretches every timer and every span here, which to the fleets is a machine that many times
 * quicker.
 */
import { mkdtempSync, rmSync } from "node:fs";
import { loadavg, tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { startFleet } from "../../deploy/host/fleet.ts";
import type { Result, Traffic } from "../../grade/result.ts";
import { WEAR_MS } from "../../plan/agent-settings.ts";
import { Random } from "../../plan/numerics/random.ts";
import type { Plan } from "../../plan/plan.ts";
import { wireOf } from "../../protocol/traffic/count.ts";
import { bytes, figure } from "../../report/numbers.ts";
import type { Protocol, ScenarioVersion } from "../../scenario/scenario.ts";
import { simulate } from "../../sim/run.ts";
import { median } from "../../sim/sweep/summary.ts";
import { startCountingProxy } from "../../test/support/live/counting-proxy.ts";
import { startMosquitto } from "../../test/support/live/mosquitto.ts";
import { showTable, showTarget } from "../support/figures.ts";
import { cpuFleet, planFor } from "../support/fleets.ts";

const [FLEETS = 5, SLOWER = 1] = process.argv.slice(2).map(Number);
const FIRST_SEED = 2_000_000;
const TIMERS = ["retryMs", "timeoutMs", "heartbeatMs", "storeMs", "quietMs", "reportMs"] as const;
/** The count to settle runs until this long after the last setpoint has reached the optimum. */
const AFTER_MS = 5000;
/**
 * The count at rest starts after a board's last report, which comes within `wearMs`. Its ends lie midway between two of
 * version 1's heartbeats: at a heartbeat, timers that are a little late would leave a beat out.
 */
const CALM_MS = 22_500;
/** A whole number of either version's heartbeats. What a beat costs under loss is random, so that takes more. */
const [REST_MS, LOSSY_REST_MS] = [60_000, 300_000];
/** The proxy loses other frames than the simulator does, so the simulator gives its median over this many channels. */
const CHANNELS = 15;
/** Under loss, one fleet's bytes to settle vary by 8% from run to run. So there are this many times the fleets. */
const LOSSY_TIMES = 4;
/** Such fleets mostly wait, and so settle side by side, but not all at once. */
const LOSSY_GAP_MS = 3000;
/** Boards start one after another, as the simulator's estimate assumes. A busy process would wake several at once. */
const BOOT_GAP_MS = 10;
const MOST_MS = 300_000;

const UNIFORM: Protocol = { map: { type: "uniform", q: 0.125 } };
const CASES: { name: string; protocol?: Protocol; loss?: number }[] = [
  { name: "uniform map, 30% loss", protocol: UNIFORM, loss: 0.3 },
  { name: "uniform map", protocol: UNIFORM },
  { name: "adaptive map", protocol: { map: { type: "adaptive", q: 0.125 } } },
  { name: "no option" },
];

type Figures = Record<"settle" | "rest" | "simulatedSettle" | "simulatedRest" | "bits", number>;

const cleanUp: (() => unknown)[] = [];

interface Trial {
  seed: number;
  loss?: number;
  planned: Plan;
  results: Result[];
}

function trialOf({ protocol, loss }: (typeof CASES)[number], version: ScenarioVersion, seed: number): Trial {
  const planned = planFor(cpuFleet(12, seed, { version, name: "cpu", protocol, channel: { loss } }));
  const results = Array.from({ length: loss ? CHANNELS : 1 }, (_, channel) =>
    simulate({ ...planned, scenario: { ...planned.scenario, seed: seed * CHANNELS + channel } }),
  );
  return { seed, loss, planned, results };
}

async function count({ seed, loss, planned, results }: Trial, onOptimum: () => void): Promise<Figures> {
  const [{ agents, epsilon }] = results;
  const restMs = loss ? LOSSY_REST_MS : REST_MS;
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
  const proxy = await startCountingProxy(port, {
    drops: ({ cmd }) => cmd === "publish" && random.chance(loss ?? 0),
  });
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
    startsOff: () => true,
    onSetpoint(index, units) {
      misses[index] = units * plan.scale.unit - (agents[index].optimum as number);
      changedMs = performance.now();
      if (isAtOptimum()) onOptimum();
    },
  });
  cleanUp.unshift(fleet.stop);
  for (const index of agents.keys()) await Promise.all([fleet.powerOn(index), sleep(slower * BOOT_GAP_MS)]);
  while (!isAtOptimum() || performance.now() < changedMs + slower * (CALM_MS + restMs)) {
    if (performance.now() > startMs + slower * (MOST_MS + restMs))
      throw new Error(`Fleet ${seed} has not settled.`);
    await sleep(500);
  }
  const between = (fromMs: number, toMs: number, pingWeight = 1): number =>
    proxy.passages
      .filter(({ atMs }) => atMs >= fromMs && atMs < toMs)
      .reduce((all, { packet, bytes }) => all + bytes * (packet.cmd.startsWith("ping") ? pingWeight : 1), 0);

  await fleet.stop();
  if (between(0, Infinity) !== proxy.socketBytes())
    throw new Error("The packets are not all that the sockets read.");
  const [settledMs, calmMs] = [AFTER_MS, CALM_MS].map((ms) => changedMs + slower * ms);
  // A keep-alive is at most a minute, and so does not stretch as far as the other timers.
  const [stretchedS, plannedS] = [plan, planned].map((each) => wireOf(each).connectionOf(0).keepAliveS);
  const pingWeight = stretchedS / (slower * plannedS);
  const simulated = (key: keyof Traffic): number =>
    median(results.map(({ traffic }) => traffic[key] as number));
  return {
    settle: between(0, settledMs, pingWeight),
    rest: (between(calmMs, calmMs + slower * restMs, pingWeight) * 3_600_000) / restMs,
    simulatedSettle: simulated("socketBytes"),
    simulatedRest: simulated("restBytesPerHour"),
    bits: simulated("gradientBitsPerLink"),
  };
}

const fleetsOf = ({ loss }: (typeof CASES)[number]): number => FLEETS * (loss ? LOSSY_TIMES : 1);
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
  // All are simulated first, which would hold up the live fleets.
  const trials = CASES.flatMap((each) =>
    ([1, 2] as const).flatMap((version) =>
      Array.from({ length: fleetsOf(each) }, (_, i) => trialOf(each, version, FIRST_SEED + i)),
    ),
  );
  const started: Promise<Figures>[] = [];
  for (const trial of trials) {
    await new Promise<void>((goOn, fail) => {
      const figures = count(trial, goOn);
      figures.catch(fail);
      started.push(figures);
      if (trial.loss) setTimeout(goOn, LOSSY_GAP_MS);
    });
  }
  const load = loadavg()[0];
  const all = await Promise.all(started);
  const cases = CASES.map((each) => ({ ...each, versions: [1, 2].map(() => all.splice(0, fleetsOf(each))) }));

  console.log(
    `Medians of ${FLEETS} fleets, and of ${FLEETS * LOSSY_TIMES} under loss, at a load of ${load.toFixed(1)}. The simulator's error is the median and the worst.`,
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
    if (!loss) showTarget(`${name}: ${resting.toFixed(1)} times fewer at rest`, resting >= 4);
    const errors = versions.flatMap((runs) => [
      errorsOf(runs, "simulatedSettle", "settle"),
      errorsOf(runs, "simulatedRest", "rest"),
    ]);
    showTarget(
      `${name}: the simulator is within 5%`,
      errors.every(([error]) => Math.abs(error) <= 0.05),
    );
  }
}

try {
  await main();
} finally {
  for (const step of cleanUp) await step();
}
