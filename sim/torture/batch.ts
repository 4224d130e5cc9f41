/** A worker's share of a torture: a stretch of seeds. */
import { runTrial, type Trial } from "./trial.ts";

export interface Tally {
  messages: number;
  /** How many of each kind of fault and change. */
  disturbances: Record<string, number>;
  failed: Trial[];
}

export default function runBatch({ seed, runs }: { seed: number; runs: number }): Tally {
  const tally: Tally = { messages: 0, disturbances: {}, failed: [] };
  for (let run = 0; run < runs; run++) {
    const trial = runTrial(seed + run);
    tally.messages += trial.messages;
    for (const { kind } of trial.marks) tally.disturbances[kind] = (tally.disturbances[kind] ?? 0) + 1;
    if (trial.failures.length > 0) tally.failed.push(trial);
  }
  return tally;
}
