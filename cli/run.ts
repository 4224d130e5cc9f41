/** `sumkeep run` and `sumkeep plan`. */
import { basename } from "node:path";
import type { Command } from "commander";
import { hasResources, layoutOf } from "../plan/resources/any-plan.ts";
import { InputError } from "../scenario/input-error.ts";
import type { Overrides, TableClock } from "../scenario/scenario.ts";
import { refuseSameFile } from "./files/same-file.ts";
import { openWhole } from "./files/write-file.ts";
import { fileCommand, planAnyFile, wholeNumber } from "./options.ts";
import { Progress, printJson, printResult } from "./output.ts";
import type { RunFlags } from "./simulate/simulation.ts";

const MOST_LISTED = 24;

async function run(file: string, flags: RunFlags): Promise<void> {
  refuseSameFile([file, flags.events, flags.trace, flags.setpoints, flags.report]);
  let clock: TableClock | undefined;
  const planned = await planAnyFile(file, flags, (loaded) => {
    clock = loaded.clock;
  });
  const simulate =
    "optimum" in planned
      ? (await import("./simulate/resources.ts")).simulationOf(planned, flags)
      : (await import("./simulate/one-total.ts")).simulationOf(planned, flags, file, clock);
  const [trace, setpoints, report] = [flags.trace, flags.setpoints, flags.report].map((path) =>
    path === undefined ? undefined : openWhole(path),
  );
  const progress = new Progress();
  const { name, result, summary, page } = await simulate({ progress, trace, setpoints });
  progress.end();
  if (report && page) report.write(await page(name ?? basename(file)));
  for (const output of [trace, setpoints, report]) output?.commit();
  printResult(result, (_, options) => summary(options), flags.json);
  process.exitCode = result.failures.length > 0 ? 1 : 0;
}

/** All that an agent written from docs/wire.md or docs/wire-v1.md needs to take this one's place. */
async function printSettings(file: string, id: string, flags: Overrides): Promise<void> {
  const { indexOfAgent, planAndWarn } = await import("./boards/flags.ts");
  const planned = await planAndWarn(file, flags);
  if (hasResources(planned)) {
    throw new InputError(
      "--agent: this prints the settings for one total, and the scenario has several resources.",
    );
  }
  const [{ settingsOf }, { topicsOf }] = await (planned.scenario.version === 2
    ? Promise.all([import("../plan/agent-settings.ts"), import("../protocol/topics.ts")])
    : Promise.all([import("../plan/v1/agent-settings.ts"), import("../protocol/v1/topics.ts")]));
  const settings = settingsOf(planned, indexOfAgent(planned, file, id));
  printJson({ base: topicsOf(planned).base, decimals: planned.scale.decimals, ...settings });
}

async function plan(file: string, flags: Overrides & { json?: boolean; agent?: string }): Promise<void> {
  if (flags.agent !== undefined) return printSettings(file, flags.agent, flags);
  const planned = await planAnyFile(file, flags);
  const [{ topicsOf }, { forecastText, expectedAmountsText, resourcesForecastText }] = await Promise.all([
    import("../protocol/v1/topics.ts"),
    import("../report/terminal/forecast.ts"),
  ]);
  if ("optimum" in planned) {
    const { resourcesForecastOf } = await import("../grade/resources/forecast.ts");
    const topic = topicsOf(layoutOf(planned.plan)).fleet;
    printResult({ ...resourcesForecastOf(planned.plan), topic }, resourcesForecastText, flags.json);
  } else {
    const [{ forecastOf }, { expectedAmountsOf }] = await Promise.all([
      import("../grade/forecast.ts"),
      import("../grade/expected-amounts.ts"),
    ]);
    printResult(
      { ...forecastOf(planned), topic: topicsOf(planned).fleet },
      (forecast, options) =>
        `${expectedAmountsText(expectedAmountsOf(planned, MOST_LISTED), forecast, options)}\n${forecastText(forecast, options)}`,
      flags.json,
    );
  }
}

export function addRunCommands(program: Command): void {
  fileCommand(
    program,
    "run",
    "Simulate a fleet, and say who gets what.",
    "examples/cpu.json --report cpu.html",
  )
    .option("--seed <number>", "seeds the channel and the faults", wholeNumber(0))
    .option("--rounds <count>", "stop after this many rounds", wholeNumber(0))
    .option("--trace <file>", "write the shares after each round as CSV")
    .option("--setpoints <file>", "write each change of a setpoint as CSV")
    .option("--report <file>", "write a self-contained HTML page")
    .option("--continuous", "also integrate the continuous-time law, and plot it in the report")
    .option("--json", "print the result as JSON")
    .action(run);
  fileCommand(
    program,
    "plan",
    "Say who will get what, and how many rounds and bits it will take.",
    "examples/cpu.json --epsilon 1%",
  )
    .option("--agent <id>", "print the integers that this agent runs on, as JSON")
    .option("--json", "print the plan as JSON")
    .action(plan);
}
