/**
 * What each protocol spends on CPU scheduling, on a ring of 12 at ε = 0.108: npm run bench -- bits [FLEETS]
 *
 * `tune` searches on the release's cpu.json. The figures are medians over fleets drawn anew. The uniform map is
 * given the best of a grid of settings on those very fleets, among those at which 99% of them settle.
 */
import { fileURLToPath } from "node:url";
import { figure } from "../../report/numbers.ts";
import { loadScenario } from "../../scenario/load.ts";
import type { Scenario, ScenarioVersion } from "../../scenario/scenario.ts";
import { measure } from "../../sim/sweep/measure.ts";
import { type Figures, figuresOf } from "../../sim/sweep/summary.ts";
import type { Aim } from "../../sim/tune/search.ts";
import { tune } from "../../sim/tune/tune.ts";
import { showTable, showTarget } from "../support/figures.ts";
import { cpuFleet, planFor } from "../support/fleets.ts";

const FLEETS = Number(process.argv[2] ?? 500);
const EPSILON = 0.108;
const FIRST_SEED = 1_000_000;

type Settings = Pick<Scenario, "version" | "protocol" | "channel">;
type Entry = Figures & Settings;

function entryOf({ version, protocol, channel }: Settings): Entry {
  const runs = Array.from({ length: FLEETS }, (_, i) =>
    measure(planFor(cpuFleet(12, FIRST_SEED + i, { version, protocol, channel, epsilon: EPSILON }))),
  );
  return { ...figuresOf(runs), protocol, channel };
}

const bitsOf = (entry: Entry): number => entry.gradientBitsPerLink ?? Infinity;

function bestUniform(steps: number[], momenta: number[]): Entry {
  return steps
    .flatMap((step) => momenta.map((momentum) => entryOf({ protocol: { step, momentum } })))
    .filter(({ settled }) => settled >= 0.99 * FLEETS)
    .reduce((best, entry) => (bitsOf(entry) < bitsOf(best) ? entry : best));
}

const example = await loadScenario(
  fileURLToPath(new URL("../../test/release/fixtures/examples/cpu.json", import.meta.url)),
);
const tunedFor = (minimize: Aim, version: ScenarioVersion = 1): Entry =>
  entryOf(
    tune({ ...example, scenario: { ...example.scenario, version } }, { minimize, epsilon: EPSILON }).scenario,
  );

const uniform = bestUniform([0.2, 0.21, 0.22, 0.23, 0.24, 0.25], [0]);
const fewestBits = tunedFor("bits");
const secondsFewest = tunedFor("bits", 2);
const entries: Record<string, Entry> = {
  "uniform, untuned": entryOf({}),
  "uniform, best step": uniform,
  "the same in 10 bits": entryOf({ protocol: uniform.protocol, channel: { bits: 10 } }),
  "uniform with momentum": bestUniform([0.22, 0.25, 0.28], [0.3, 0.4, 0.5]),
  "adaptive, untuned": entryOf({ protocol: { map: { type: "adaptive" } } }),
  "tuned for rounds": tunedFor("rounds"),
  "tuned for bits": fewestBits,
  "version 2, no option": entryOf({ version: 2 }),
  "version 2, uniform": entryOf({ version: 2, protocol: { map: { type: "uniform" } } }),
  "version 2, adaptive": entryOf({ version: 2, protocol: { map: { type: "adaptive" } } }),
  "version 2, tuned for bits": secondsFewest,
};

showTable([
  ["", "step", "momentum", "frame", "to ε", "rounds", "bits/link", "bytes", "worst", "settled", "saving"],
  ...Object.entries(entries).map(([name, entry]) => [
    name,
    ...[
      entry.protocol?.step,
      entry.protocol?.momentum,
      entry.frameBits,
      entry.roundsToEpsilon,
      entry.rounds,
      entry.gradientBitsPerLink,
      entry.socketBytes,
      entry.worstError,
      entry.settled,
      bitsOf(uniform) / bitsOf(entry),
    ].map((value) => (typeof value === "number" ? figure(value, 3) : "-")),
  ]),
]);
showTarget(
  "an eighth of the uniform map's bits, in no more rounds",
  bitsOf(fewestBits) <= bitsOf(uniform) / 8 && (fewestBits.rounds ?? Infinity) <= (uniform.rounds ?? 0),
);
showTarget("at most 50 bits a link under version 2", bitsOf(secondsFewest) <= 50);
