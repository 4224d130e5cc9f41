/** `sumkeep torture`. */
import type { Command } from "commander";
import type { Trial } from "../sim/torture/trial.ts";
import { wholeNumber } from "./options.ts";
import { Progress, printJson } from "./output.ts";

const MOST_SHOWN = 10;

const replayOf = ({ seed }: Trial): string => `sumkeep torture --runs 1 --seed ${seed}`;

function storyOf({ scenario, marks }: Trial): string[] {
  return [
    `  Scenario: ${JSON.stringify(scenario)}`,
    ...marks.map(({ fromMs, toMs, label }) => `  ${fromMs} to ${toMs} ms: ${label}`),
  ];
}

async function torture(flags: {
  runs: number;
  seed: number;
  workers?: number;
  json?: boolean;
}): Promise<void> {
  const { runTrials } = await import("../sim/torture/trials.ts");
  const { runs, seed, workers } = flags;
  const progress = new Progress();
  const tally = await runTrials(seed, runs, workers, (done, failed) =>
    progress.show(() => `${done} of ${runs} runs, ${failed} failed`),
  );
  progress.end();
  process.exitCode = tally.failed.length > 0 ? 1 : 0;
  if (flags.json) {
    const failures = tally.failed.map((trial) => ({
      seed: trial.seed,
      failures: trial.failures,
      replay: replayOf(trial),
    }));
    printJson({ runs, seed, messages: tally.messages, disturbances: tally.disturbances, failures });
    return;
  }
  for (const trial of tally.failed.slice(0, MOST_SHOWN)) {
    const lines = [`Run ${trial.seed} failed.`, ...trial.failures.map((failure) => `  ${failure}`)];
    console.log(
      [...lines, ...(runs === 1 ? storyOf(trial) : []), `  Replay: ${replayOf(trial)}\n`].join("\n"),
    );
  }
  const count = (value: number): string => value.toLocaleString("en-US");
  const met = Object.entries(tally.disturbances).map(([kind, times]) => `${kind} ×${count(times)}`);
  const verdict =
    tally.failed.length > 0 ? `${count(tally.failed.length)} failed` : "no promise broken, all settled";
  console.log(`${count(runs)} ${runs === 1 ? "run" : "runs"} from seed ${seed}: ${verdict}.`);
  console.log([`${count(tally.messages)} frames`, ...met].join(", "));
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
    .option("--json", "print the result as JSON")
    .addHelpText("after", "\nExample:\n  sumkeep torture --runs 10000 --seed 7")
    .action(torture);
}
