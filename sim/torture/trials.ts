/** Spreads torture runs over the cores. The tally does not depend on how many there are. */
import { availableParallelism } from "node:os";
import { Piscina } from "piscina";
import runBatch from "./batch.ts";
import { SUBJECTS } from "./subjects.ts";
import { addTally, emptyTally, type Tally } from "./tally.ts";

const BATCH_RUNS = 50;

/** For each version, enough runs that its rarest state is expected some twenty times. */
const RUNS_TO_REACH_ALL = 5000;

/** The rare states that a torture this long should have reached, and has not. */
export function neverReached({ reached }: Tally, runs: number): string[] {
  return runs < RUNS_TO_REACH_ALL * SUBJECTS.length
    ? []
    : Object.keys(reached).filter((state) => !reached[state]);
}

export async function runTrials(
  seed: number,
  runs: number,
  workers = availableParallelism(),
  onProgress: (done: number, failed: number) => void = () => {},
): Promise<Tally> {
  const tally = emptyTally();
  for (const state of SUBJECTS.flatMap((subject) => subject.rareStates)) tally.reached[state] = 0;
  const filename = new URL("./batch.js", import.meta.url).href;
  const pool =
    runs > BATCH_RUNS ? new Piscina({ filename, minThreads: workers, maxThreads: workers }) : undefined;
  let [started, done] = [0, 0];
  const feed = async (): Promise<void> => {
    while (started < runs) {
      const batch = { seed: seed + started, runs: Math.min(BATCH_RUNS, runs - started) };
      started += batch.runs;
      addTally(tally, pool ? await pool.run(batch) : runBatch(batch));
      done += batch.runs;
      onProgress(done, tally.failed.length);
    }
  };
  try {
    await Promise.all(Array.from({ length: workers }, feed));
  } finally {
    await pool?.destroy();
  }
  tally.failed.sort((a, b) => a.seed - b.seed);
  tally.disturbances = Object.fromEntries(Object.entries(tally.disturbances).sort());
  return tally;
}
