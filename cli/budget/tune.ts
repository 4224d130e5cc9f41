import { dirname, relative, resolve } from "node:path";
import { tunedText } from "../../report/terminal/tune.ts";
import { loadScenario } from "../../scenario/load.ts";
import type { Amount, Cost, Scenario } from "../../scenario/scenario.ts";
import { type Goal, tune as tuneScenario } from "../../sim/tune/tune.ts";
import { refuseSameFile } from "../files/same-file.ts";
import { openWhole } from "../files/write-file.ts";
import { Progress, printResult } from "../output.ts";

interface TuneFlags extends Goal {
  total?: Amount;
  out?: string;
  json?: boolean;
}

/** A custom cost's path starts at its scenario's folder. */
function moved(scenario: Scenario, from: string, to: string): Scenario {
  const repointed = <T extends { cost?: Cost }>(item: T): T =>
    item.cost?.type === "custom"
      ? {
          ...item,
          cost: { ...item.cost, file: relative(dirname(to), resolve(dirname(from), item.cost.file)) },
        }
      : item;
  return { ...scenario, agents: scenario.agents.map(repointed), events: scenario.events?.map(repointed) };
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
  const loaded = await loadScenario(file, { total: flags.total, epsilon: flags.epsilon });
  const out = flags.out === undefined ? undefined : openWhole(flags.out);
  const progress = new Progress();
  let trials = 0;
  const { scenario, tuned } = tuneScenario(loaded, flags, () => {
    trials++;
    progress.show(() => `${trials} trials`);
  });
  progress.end();
  out?.write(scenarioText(moved(scenario, file, flags.out ?? file)));
  out?.commit();
  printResult(tuned, (_, options) => tunedText(tuned, flags.out, options), flags.json);
  process.exitCode = tuned.failures.length > 0 ? 1 : 0;
}
