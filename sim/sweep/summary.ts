/** From a sweep's runs to one row for each setting. `sweep --json` prints this; outside programs rely on it. */
import type { Baseline } from "./baselines.ts";
import { type Design, entriesOf } from "./job.ts";
import type { Measured, Outcome } from "./measure.ts";
import type { Grid, Setting } from "./settings.ts";

/** A figure is the median over the runs that settled, or null where there is none. */
export interface Figures {
  runs: number;
  settled: number;
  clipped: number;
  refused: number;
  /** Runs that settled without clipping, yet further from the optimum than their ε. */
  overEpsilon: number;
  q: number | null;
  frameBits: number | null;
  epsilon: number | null;
  medianError: number | null;
  /** Null too if any of those runs has an unknown optimum. */
  worstError: number | null;
  roundsToEpsilon: number | null;
  rounds: number | null;
  gradientBitsPerLink: number | null;
  messages: number | null;
  payloadBytes: number | null;
  mqttBytes: number | null;
  socketBytes: number | null;
  restBytesPerHour: number | null;
}

export interface Row extends Figures {
  setting: Setting;
}

export interface Sweep {
  version: 1;
  title: string;
  grid: Grid;
  seeds: number;
  rows: Row[];
  /** The same fleets under other protocols. What goes wrong there is only counted. */
  baselines: { name: Baseline; rows: Row[] }[];
  /** Each promise broken, as a sentence. The exit code is 1 unless this is empty. */
  failures: string[];
  warnings: string[];
}

export function median(values: number[]): number {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function figuresOf(outcomes: Outcome[]): Figures {
  const ran = outcomes.filter((outcome) => outcome.status !== "refused");
  const settled = ran.filter(({ status }) => status === "settled");
  const isGraded = settled.length > 0 && settled.every(({ error }) => error !== null);
  const middle = (name: keyof Measured): number | null => {
    const values = settled.map((run) => run[name]).filter((value) => typeof value === "number");
    return values.length > 0 ? Number(median(values).toPrecision(15)) : null;
  };
  return {
    runs: outcomes.length,
    settled: settled.length,
    clipped: ran.filter(({ clipped }) => clipped).length,
    refused: outcomes.length - ran.length,
    overEpsilon: settled.filter((run) => !run.clipped && (run.error ?? 0) > (run.epsilon ?? Infinity)).length,
    q: middle("q"),
    frameBits: middle("frameBits"),
    epsilon: middle("epsilon"),
    medianError: middle("error"),
    worstError: isGraded ? settled.reduce((most, { error }) => Math.max(most, error ?? 0), 0) : null,
    roundsToEpsilon: middle("roundsToEpsilon"),
    rounds: middle("rounds"),
    gradientBitsPerLink: middle("gradientBitsPerLink"),
    messages: middle("messages"),
    payloadBytes: middle("payloadBytes"),
    mqttBytes: middle("mqttBytes"),
    socketBytes: middle("socketBytes"),
    restBytesPerHour: middle("restBytesPerHour"),
  };
}

/** `outcomes` holds every run, by its number. */
export function sweepOf(title: string, design: Design, outcomes: Outcome[]): Sweep {
  const { grid, seeds } = design;
  const baselines = (design.baselines ?? []).map((name) => ({ name, rows: [] }));
  const sweep: Sweep = { version: 1, title, grid, seeds, rows: [], baselines, failures: [], warnings: [] };
  for (const [at, { setting, baseline }] of entriesOf(design).entries()) {
    const own = outcomes.slice(at * seeds, (at + 1) * seeds);
    (sweep.baselines.find(({ name }) => name === baseline) ?? sweep).rows.push({
      setting,
      ...figuresOf(own),
    });
    if (baseline) continue;
    const note = (list: string[], textOf: (outcome: Outcome) => string | undefined): void => {
      const seed = own.findIndex(textOf);
      const place = Object.entries({ ...setting, seed }).map((entry) => entry.join(" "));
      if (seed >= 0) list.push(`${place.join(", ")}: ${textOf(own[seed])}`);
    };
    note(sweep.failures, (outcome) => (outcome.status === "refused" ? undefined : outcome.broken));
    note(sweep.warnings, (outcome) => (outcome.status === "refused" ? outcome.reason : undefined));
  }
  return sweep;
}
