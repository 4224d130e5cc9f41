import { withRoundingMended } from "../../plan/problem/rounding.ts";
import { tunedText } from "../../report/terminal/tune.ts";
import { repointed, withCostFiles } from "../../scenario/cost-files.ts";
import { loadScenario } from "../../scenario/load.ts";
import type { Scenario } from "../../scenario/scenario.ts";
import { asWritten } from "../../scenario/schema/stand-in-costs.ts";
import { type Goal, tune as tuneScenario } from "../../sim/tune/tune.ts";
import { refuseSameFile } from "../files/same-file.ts";
import { openWhole } from "../files/write-file.ts";
import { type FileFlags, overridesOf } from "../options.ts";
import { Progress, printResult } from "../output.ts";

interface TuneFlags extends Omit<Goal, "epsilon">, FileFlags {
  out?: string;
  json?: boolean;
}

/** JSON with a line for each field, and for each agent. */
function scenarioText(scenario: Scenario): string {
  const fields = Object.entries(asWritten(scenario) as object)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => {
      const text = Array.isArray(value)
        ? `[${value.map((item) => `\n    ${JSON.stringify(item)}`).join(",")}\n  ]`
        : JSON.stringify(value);
      return `  "${name}": ${text}`;
    });
  return `{\n${fields.join(",\n")}\n}\n`;
}

export async function tune(file: string, flags: TuneFlags): Promise<void> {
  refuseSameFile([file, flags.events, flags.out]);
  // Here --bits is a limit on the search, not the frame's size.
  const overrides = { ...overridesOf(flags), bits: undefined, loss: flags.loss };
  const loaded = withRoundingMended(await loadScenario(file, overrides));
  const goal = { ...flags, epsilon: loaded.scenario.epsilon };
  const out = flags.out === undefined ? undefined : openWhole(flags.out);
  const progress = new Progress();
  let trials = 0;
  const { scenario, tuned } = tuneScenario(loaded, goal, () => {
    trials++;
    progress.show(() => `${trials} trials`);
  });
  progress.end();
  out?.write(scenarioText(withCostFiles(scenario, (path) => repointed(path, file, flags.out ?? file))));
  out?.commit();
  printResult(tuned, (_, options) => tunedText(tuned, flags.out, options), flags.json);
  process.exitCode = tuned.failures.length > 0 ? 1 : 0;
}
