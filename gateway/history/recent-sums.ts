/** The sum of the setpoints and the total over the last few minutes. Its size is bounded. */

const GAP_MS = 1000;
export const RECENT_MS = 300_000;

/** An amount is absent while it is not known. */
export interface SumSample {
  atMs: number;
  totalUnits?: number;
  sumUnits?: number;
  /** Whether the total is a lowered one that the fleet has yet to make room for. */
  shedding: boolean;
}

export class RecentSums {
  readonly samples: SumSample[] = [];

  /** Keeps one sample a second: the first, unless only a later one knows the sum. */
  add(sample: SumSample): void {
    const { samples } = this;
    const last = samples.at(-1);
    if (!last || Math.floor(sample.atMs / GAP_MS) > Math.floor(last.atMs / GAP_MS)) samples.push(sample);
    else if (last.sumUnits === undefined) samples[samples.length - 1] = sample;
    while (samples[0].atMs < sample.atMs - RECENT_MS) samples.shift();
  }
}
