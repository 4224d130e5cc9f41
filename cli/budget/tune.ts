import { withRoundingMended } from "../../plan/problem/rounding.ts";
import { tunedText } from "../../report/terminal/tune.ts";
import { repointed, withCostFiles } from "../../scenario/cost-files.ts";
import { loadScenario } from "../../scenario/load.ts";
import type { Amount, Scenario, ScenarioVersion } from "../../scenario/scenario.ts";
import { type Goal, tune as tuneScenario } from "../../sim/tune/tune.ts";
import { refuseSameFile } from "../files/same-file.ts";
import { openWhole } from "../files/write-file.ts";
import { Progress, printResult } from "../output.ts";

interface TuneFlags extends Goal {
  total?: Amount;
  scenarioVersion?: ScenarioVersion;
  out?: string;
  json?: boolean;
}

/** JSON with a line for each field, and for each agent. */
function scenarioText(scenario: Scenario): string {
  const fields = Object.entries(scenario)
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
  refuseSameFile([file, flags.out]);
  const { total, epsilon, scenarioVersion: version } = flags;
  const loaded = withRoundingMended(await loadScenario(file, { total, epsilon, version }));
  const out = flags.out === undefined ? undefined : openWhole(flags.out);
  const progress = new Progress();
  let trials = 0;
  const { scenario, tuned } = tuneScenario(loaded, flags, () => {
    trials++;
    progress.show(() => `${trials} trials`);
  });
  progress.end();
  out?.write(scenarioText(withCostFiles(scenario, (path) => repointed(path, file, flags.out ?? file))));
  out?.commit();
  printResult(tuned, (_, options) => tunedText(tuned, flags.out, options), flags.json);
  process.exitCode = tuned.failures.length > 0 ? 1 : 0;
}
