/** Arguments that several commands share. */
import { type Command, InvalidArgumentError, Option } from "commander";
import type { SolvedPlan } from "../grade/resources/solvable-plan.ts";
import type { Plan } from "../plan/plan.ts";
import type { LoadedScenario, Overrides, ScenarioVersion } from "../scenario/scenario.ts";

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export function decimal(text: string): string {
  if (!DECIMAL.test(text)) throw new InvalidArgumentError("Write a number, such as 32 or 12.5.");
  return text;
}

export function positive(text: string): number {
  const value = Number(decimal(text));
  if (!(value > 0 && Number.isFinite(value))) throw new InvalidArgumentError("It must be above 0.");
  return value;
}

/** A distance, or a percentage of the total, which stays text until the total is known. */
export function distance(text: string): number | string {
  const number = text.replace(/\s*%$/, "");
  if (!DECIMAL.test(number))
    throw new InvalidArgumentError("Write a number such as 0.05, or a part of the total such as 1%.");
  return number === text ? positive(text) : `${positive(number)}%`;
}

export const EPSILON = "how close to the optimum the shares must come; 1% is of the total";

export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = Number(decimal(text));
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    const range = most === Number.MAX_SAFE_INTEGER ? `${least} or more` : `from ${least} to ${most}`;
    throw new InvalidArgumentError(`It must be a whole number, ${range}.`);
  };
}

/** What the commands that read a file are given. */
export interface FileFlags extends Overrides {
  scenarioVersion?: ScenarioVersion;
}

export function overridesOf({
  total,
  epsilon,
  q,
  bits,
  seed,
  events,
  scenarioVersion,
}: FileFlags): Overrides {
  return { total, epsilon, q, bits, seed, events, version: scenarioVersion };
}

export function versionOption(): Option {
  return new Option(
    "--scenario-version <number>",
    "1 or 2: the version of a table, a MATPOWER case or a file that names none",
  ).argParser(wholeNumber(1, 2));
}

export function eventsOption(): Option {
  return new Option(
    "--events <file>",
    "a table of changes through a day: time, and total or agent, max and so on",
  );
}

export const FILE = "a scenario (JSON, YAML), a table (CSV, TSV, xlsx) or a MATPOWER case";

/** A command that plans a file. All take the same overrides, so that all can arrive at the same plan. */
export function fileCommand(program: Command, name: string, description: string, example: string): Command {
  return program
    .command(name)
    .description(description)
    .argument("<file>", FILE)
    .option("--total <amount>", "the total to split, in place of the file's", decimal)
    .option("--epsilon <distance>", EPSILON, distance)
    .option("--q <level>", "the quantizer's level", positive)
    .option("--bits <count>", "gradient bits in a frame", wholeNumber(1, 38))
    .addOption(eventsOption())
    .addOption(versionOption())
    .addHelpText("after", `\nExample:\n  sumkeep ${name} ${example}`);
}

/** For what a file says beside its scenario, which a plan does not keep. */
type OnLoaded = (loaded: LoadedScenario) => void;

export async function planFile(file: string, options: FileFlags, onLoaded?: OnLoaded): Promise<Plan> {
  const [{ loadScenario }, { makePlan }] = await Promise.all([
    import("../scenario/load.ts"),
    import("../plan/make-plan.ts"),
  ]);
  const loaded = await loadScenario(file, overridesOf(options));
  onLoaded?.(loaded);
  return makePlan(loaded);
}

/** For a command that also takes several resources. Their planner is loaded only for such a file. */
export async function planAnyFile(
  file: string,
  options: FileFlags,
  onLoaded?: OnLoaded,
): Promise<Plan | SolvedPlan> {
  const { SeveralResources } = await import("../scenario/load.ts");
  try {
    return await planFile(file, options, onLoaded);
  } catch (error) {
    if (!(error instanceof SeveralResources)) throw error;
    return (await import("../grade/resources/solvable-plan.ts")).planAndSolve(
      error.source,
      overridesOf(options),
    );
  }
}
