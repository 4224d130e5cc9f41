/** Makes a sweep's runs on several cores. */
import { extname } from "node:path";
import { type Job, type Run, runnerOf } from "./job.ts";

/** A batch aims to take this long: far more than a message to a worker, and little to lose to Ctrl-C. */
const BATCH_MS = 100;

/** `onRuns` gets each run once, in no set order. */
export async function runAll(
  job: Job,
  indices: number[],
  mostWorkers: number,
  onRuns: (runs: Run[]) => void,
): Promise<void> {
  let next = 0;
  async function work(run: (batch: number[]) => Run[] | Promise<Run[]>): Promise<void> {
    for (let size = 1; next < indices.length; ) {
      const batch = indices.slice(next, next + size);
      next += size;
      const startMs = performance.now();
      onRuns(await run(batch));
      size = performance.now() - startMs < BATCH_MS ? Math.min(64, 2 * size) : Math.ceil(size / 2);
    }
  }

  const workers = Math.min(mostWorkers, indices.length);
  if (workers <= 1) return work(runnerOf(job));
  const { Piscina } = await import("piscina");
  const pool = new Piscina<number[], Run[]>({
    filename: new URL(`./worker${extname(import.meta.url)}`, import.meta.url).href,
    workerData: job,
    minThreads: workers,
    maxThreads: workers,
  });
  try {
    await Promise.all(Array.from({ length: workers }, () => work((batch) => pool.run(batch))));
  } finally {
    await pool.destroy();
  }
}
