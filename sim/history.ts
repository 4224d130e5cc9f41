/** A run over time, thinned to a size that a page can draw. */

export interface Sample {
  round: number;
  /** Simulated time; absent where rounds were run without a clock. */
  ms?: number;
  /** For the agents in `History.shown`. */
  shares: number[];
  /** ‖shares − optimum‖₂, and the cost at the shares less the optimal cost. */
  error: number;
  costGap: number;
  /** Shares plus what is in transit. */
  shareSum: number;
  /** The greatest since the sample before; absent without a clock. */
  setpointSum?: number;
  /** The total that the setpoints are promised to stay under at this time. */
  total: number;
  /** The continuous-time law at this round, where that was asked for. */
  continuous?: Pick<Sample, "shares" | "error" | "costGap">;
}

export interface Mark {
  kind: "power cut" | "blackout" | "partition" | "wipe" | "change";
  fromMs: number;
  toMs: number;
  /** Such as "b loses power". It holds the user's ids. */
  label: string;
}

/** Equal slices of time, with the means of each. A layer sums the setpoints from one of `History.shown` to the next. */
export type Stack = { toMs: number; layers: number[]; total: number }[];

export interface History {
  /** The agents whose shares are kept: all, or an even choice from a large fleet. */
  shown: number[];
  samples: Sample[];
  marks: Mark[];
  /** Of a run with events, or a site on a clock. */
  stack?: Stack;
}

const MOST_SHOWN = 64;
const MOST_SAMPLES = 1000;

/** Drops every other sample, except beside a lull. The one after it takes over its greatest sum. */
function thinned(samples: Sample[]): Sample[] {
  const lullMs = (4 * (samples[samples.length - 1].ms ?? 0)) / samples.length;
  const drops = (i: number): boolean =>
    i % 2 === 1 && i + 1 < samples.length && (samples[i + 1].ms ?? 0) - (samples[i - 1].ms ?? 0) <= lullMs;
  return samples.flatMap((kept, i) => {
    if (drops(i)) return [];
    if (kept.setpointSum === undefined || !drops(i - 1)) return kept;
    const { setpointSum = -Infinity, total } = samples[i - 1];
    return {
      ...kept,
      setpointSum: Math.max(kept.setpointSum, setpointSum),
      total: Math.max(kept.total, total),
    };
  });
}

/** Keeps between half and all of MOST_SAMPLES, however long the run, by doubling the gap between them. */
export class Recorder {
  readonly history: History;
  private gap = 1;
  private nextAt = 0;

  constructor(agents: number) {
    const count = Math.min(agents, MOST_SHOWN);
    const shown = Array.from({ length: count }, (_, i) => Math.floor((i * agents) / count));
    this.history = { shown, samples: [], marks: [] };
  }

  /** `at` is the round or the time. */
  wants(at: number): boolean {
    return at >= this.nextAt;
  }

  add(at: number, sample: Sample): void {
    const { samples } = this.history;
    samples.push(sample);
    if (samples.length > MOST_SAMPLES) {
      this.history.samples = thinned(samples);
      this.gap *= 2;
    }
    this.nextAt = at + this.gap;
  }
}
