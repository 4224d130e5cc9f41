/** Spreads torture runs over the cores. The tally does not depend on how many there are. */
import { availableParallelism } from "node:os";
import { Piscina } from "piscina";
import runBatch, { type Tally } from "./batch.ts";

const BATCH_RUNS = 50;

export async function runTrials(
  seed: number,
  runs: number,
  workers = availableParallelism(),
  onProgress: (done: number, failed: number) => void = () => {},
): Promise<Tally> {
  if (runs <= BATCH_RUNS) return runBatch({ seed, runs });
  const pool = new Piscina({
    filename: new URL("./batch.js", import.meta.url).href,
    minThreads: workers,
    maxThreads: workers,
  });
  const tally: Tally = { messages: 0, disturbances: {}, failed: [] };
  let [started, done] = [0, 0];
  const feed = async (): Promise<void> => {
    while (started < runs) {
      const batch = { seed: seed + started, runs: Math.min(BATCH_RUNS, runs - started) };
      started += batch.runs;
      const part: Tally = await pool.run(batch);
      tally.messages += part.messages;
      tally.failed.push(...part.failed);
      for (const [kind, times] of Object.entries(part.disturbances)) {
        tally.disturbances[kind] = (tally.disturbances[kind] ?? 0) + times;
      }
      done += batch.runs;
      onProgress(done, tally.failed.length);
    }
  };
  try {
    await Promise.all(Array.from({ length: workers }, feed));
  } finally {
    await pool.destroy();
  }
  tally.failed.sort((a, b) => a.seed - b.seed);
  tally.disturbances = Object.fromEntries(Object.entries(tally.disturbances).sort());
  return tally;
}
