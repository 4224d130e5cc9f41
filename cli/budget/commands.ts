/** `sumkeep sweep`, `merge`, `track` and `tune`: what accuracy costs. */
import { type Command, InvalidArgumentError, Option } from "commander";
import {
  decimal,
  distance,
  EPSILON,
  eventsOption,
  FILE,
  positive,
  versionOption,
  wholeNumber,
} from "../options.ts";

const MOST_VALUES = 10_000;

/** Values with commas between them. */
function listOf<T>(parse: (text: string) => T | T[]): (text: string) => T[] {
  return (text) => [...new Set(text.split(",").flatMap((item) => parse(item.trim())))];
}

/** A whole number, or all from one to another, as in 4..16. */
function span(least: number, most: number): (text: string) => number[] {
  return (text) => {
    const [from, to = from, extra] = text.split("..").map(wholeNumber(least, most));
    if (extra !== undefined || to < from || to - from >= MOST_VALUES) {
      throw new InvalidArgumentError(
        `Write a range upward, such as 4..16, of at most ${MOST_VALUES} values.`,
      );
    }
    return Array.from({ length: to - from + 1 }, (_, i) => from + i);
  };
}

function fraction(text: string): number {
  const value = Number(decimal(text));
  if (!(value >= 0 && value < 1)) throw new InvalidArgumentError("It must be at least 0, and below 1.");
  return value;
}

function shard(text: string): [place: number, count: number] {
  const [place, count] = (/^(\d{1,7})\/(\d{1,7})$/.exec(text) ?? []).slice(1).map(Number);
  if (!(place >= 1 && place <= count))
    throw new InvalidArgumentError("Write i/n with i from 1 to n, such as 2/8.");
  return [place, count];
}

function withOutputs(command: Command, example: string): Command {
  return command
    .option("--csv <file>", "write a row for each setting as CSV")
    .option("--report <file>", "write a self-contained HTML page")
    .option("--json", "print the rows as JSON")
    .addHelpText("after", `\nExample:\n  sumkeep ${command.name()} ${example}`);
}

export function addBudgetCommands(program: Command): void {
  const sweep = program
    .command("sweep")
    .description("Measure accuracy and traffic for every combination of some settings.")
    .argument("<file>", FILE)
    .option("--bits <list>", "gradient bits, such as 4..16 or 4,8,12", listOf(span(1, 38)))
    .option("--q <list>", "the quantizer's levels", listOf(positive))
    .option("--epsilon <list>", EPSILON, listOf(distance))
    .option("--step <list>", "steps η", listOf(positive))
    .option("--momentum <list>", "momenta, each below 1", listOf(fraction))
    .option("--map <list>", "maps, such as uniform,adaptive", listOf(String))
    .option("--topology <list>", "topologies, such as ring,expander", listOf(String))
    .option("--agents <list>", "fleet sizes; the file's agents are repeated", listOf(span(1, 1_000_000)))
    .option("--loss <list>", "chances that a frame is lost", listOf(fraction))
    .option("--seeds <count>", "runs of each setting: the file, then perturbed copies", wholeNumber(1), 20)
    .option("--compare", "also run the other version and the paper's law; the default for version 2")
    .option("--no-compare", "run only the file's own protocol")
    .option("--total <amount>", "the total to split, in place of the file's", decimal)
    .addOption(eventsOption())
    .addOption(versionOption())
    .option("--rounds <count>", "stop each run after this many rounds", wholeNumber(0))
    .option("--workers <count>", "threads; one for each core unless given", wholeNumber(1, 256))
    .option("--runs <file>", "keep each run in this file, and resume from it")
    .addOption(
      new Option("--shard <i/n>", "make only part i of n, into --runs, for merge")
        .argParser(shard)
        .conflicts(["csv", "report"]),
    );
  withOutputs(sweep, "examples/cpu.json --bits 4..16 --seeds 100 --report bits.html").action(
    async (file, flags) => (await import("./sweep.ts")).sweep(file, flags, program.version() ?? ""),
  );

  const merge = program
    .command("merge")
    .description("Join the shards of a sweep.")
    .argument("<runs...>", "the files that sweep --shard wrote");
  withOutputs(merge, "runs-*.jsonl --report bits.html").action(async (files, flags) =>
    (await import("./sweep.ts")).merge(files, flags),
  );

  program
    .command("track")
    .description("Replay changing workloads, and measure how closely each bit budget follows the optimum.")
    .argument("[file]", `${FILE}; without one, each column of --events is a server`)
    .addOption(eventsOption())
    .addOption(
      new Option("--bits <list>", "gradient bits, such as 4..8 or 4,8,12")
        .argParser(listOf(span(1, 38)))
        .default([4, 6, 8, 12], "4,6,8,12"),
    )
    .option("--total <amount>", "the total to split, in place of the file's", decimal)
    .addOption(versionOption())
    .option("--report <file>", "write a self-contained HTML page")
    .option("--json", "print the result as JSON")
    .addHelpText(
      "after",
      "\nExample:\n  sumkeep track --events examples/workloads.csv --total 200 --report day.html",
    )
    .action(async (file, flags) => (await import("./track.ts")).track(file, flags));

  program
    .command("tune")
    .description("Find the cheapest protocol for an accuracy, or the best accuracy for a budget of bits.")
    .argument("<file>", FILE)
    .option("--epsilon <distance>", EPSILON, distance)
    .option("--bits <count>", "the most gradient bits in a frame", wholeNumber(1, 38))
    .option("--budget <bits>", "gradient bits to spend per link and direction, until silence", positive)
    .option(
      "--loss <chance>",
      "that a frame is lost, in place of the file's; the search and the budget count repeats",
      fraction,
    )
    .addOption(
      new Option(
        "--minimize <what>",
        "what to spend least of; bytes for version 2 with no budget, or else bits",
      ).choices(["bytes", "bits", "messages", "rounds"]),
    )
    .option("--total <amount>", "the total to split, in place of the file's", decimal)
    .addOption(eventsOption())
    .addOption(versionOption())
    .option("--out <file>", "write the tuned scenario as JSON")
    .option("--json", "print the outcome as JSON")
    .addHelpText("after", "\nExample:\n  sumkeep tune examples/cpu.json --epsilon 0.108 --out tuned.json")
    .action(async (file, flags) => (await import("./tune.ts")).tune(file, flags));
}
