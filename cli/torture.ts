/** `sumkeep torture`. */
import { join } from "node:path";
import type { Command } from "commander";
import type { Trial } from "../sim/torture/trial.ts";
import { writeWhole } from "./files/write-file.ts";
import { wholeNumber } from "./options.ts";
import { Progress, printJson } from "./output.ts";

const MOST_SHOWN = 10;

const replayOf = ({ seed }: Trial): string => `sumkeep torture --runs 1 --seed ${seed}`;

interface TortureFlags {
  runs: number;
  seed: number;
  workers?: number;
  out: string;
  json?: boolean;
}

/** Shrinks the first failure of each kind, and writes it as a scenario. Returns the files by seed. */
async function writeShrunk(failed: Trial[], folder: string): Promise<Map<number, string>> {
  const { firstOfEachKind, shrinkTrial, trialText } = await import("../sim/torture/failures.ts");
  const { subjectOf } = await import("../sim/torture/subjects.ts");
  const files = new Map<number, string>();
  for (const trial of firstOfEachKind(failed).slice(0, MOST_SHOWN)) {
    const path = join(folder, `torture-${trial.seed}.yaml`);
    writeWhole(path, trialText(shrinkTrial(subjectOf(trial.seed), trial)));
    files.set(trial.seed, path);
  }
  return files;
}

const count = (value: number): string => value.toLocaleString("en-US");

async function torture({ runs, seed, workers, out, json }: TortureFlags): Promise<void> {
  const { neverReached, runTrials } = await import("../sim/torture/trials.ts");
  const progress = new Progress();
  const tally = await runTrials(seed, runs, workers, (done, failed) =>
    progress.show(() => `${done} of ${runs} runs, ${failed} failed`),
  );
  progress.end();
  const { messages, disturbances, reached, failed } = tally;
  const unreached = neverReached(tally, runs);
  process.exitCode = failed.length + unreached.length > 0 ? 1 : 0;
  const files = await writeShrunk(failed, out);
  if (json) {
    const failures = failed.map((trial) => ({
      seed: trial.seed,
      failures: trial.failures,
      replay: replayOf(trial),
      file: files.get(trial.seed),
    }));
    printJson({ runs, seed, messages, disturbances, reached, unreached, failures });
    return;
  }
  for (const trial of failed.filter((one) => files.has(one.seed))) {
    const lines = [...trial.failures, `Replay: ${replayOf(trial)}`, `Shrunk: ${files.get(trial.seed)}`];
    console.log(`Run ${trial.seed} failed.\n${lines.map((line) => `  ${line}\n`).join("")}`);
  }
  const met = Object.entries(disturbances).map(([kind, times]) => `${kind} ×${count(times)}`);
  const verdict = failed.length > 0 ? `${count(failed.length)} failed` : "no promise broken";
  console.log(`${count(runs)} ${runs === 1 ? "run" : "runs"} from seed ${seed}: ${verdict}.`);
  console.log([`${count(messages)} frames`, ...met].join(", "));
  console.log("\nRuns that reached each rare state:");
  for (const [state, times] of Object.entries(reached)) console.log(`${count(times).padStart(9)}  ${state}`);
  if (unreached.length > 0)
    console.log(`\nSo many runs should have reached them all, and missed ${unreached.length}.`);
}

export function addTortureCommand(program: Command): void {
  program
    .command("torture")
    .description("Run random fleets under random faults, and check every promise.")
    .option("--runs <count>", "how many fleets", wholeNumber(1), 1000)
    .option(
      "--seed <number>",
      "the first run's seed; each next run takes the next",
      wholeNumber(0, 2 ** 48),
      1,
    )
    .option("--workers <count>", "threads to use (default: one for each core)", wholeNumber(1, 1024))
    .option("--out <folder>", "where to write each kind of failure, shrunk, as a scenario", ".")
    .option("--json", "print the result as JSON")
    .addHelpText("after", "\nExample:\n  sumkeep torture --runs 10000 --seed 7")
    .action(torture);
}
