/** A worker's share of a torture: a stretch of seeds. */
import { subjectOf } from "./subjects.ts";
import { addTrial, emptyTally, type Tally } from "./tally.ts";
import { runTrial } from "./trial.ts";

export default function runBatch({ seed, runs }: { seed: number; runs: number }): Tally {
  const tally = emptyTally();
  for (let next = seed; next < seed + runs; next++) addTrial(tally, runTrial(subjectOf(next), next));
  return tally;
}
