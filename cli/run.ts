/** `sumkeep run` and `sumkeep plan`. */
import { basename } from "node:path";
import type { Command } from "commander";
import { hasResources } from "../plan/resources/any-plan.ts";
import { InputError } from "../scenario/input-error.ts";
import type { Overrides } from "../scenario/scenario.ts";
import type { RunOptions } from "../sim/run-options.ts";
import { textCell } from "./files/csv.ts";
import { refuseSameFile } from "./files/same-file.ts";
import { openWhole } from "./files/write-file.ts";
import { fileCommand, planAnyFile, wholeNumber } from "./options.ts";
import { Progress, printJson, wantsColor } from "./output.ts";

interface RunFlags extends Overrides {
  rounds?: number;
  trace?: string;
  setpoints?: string;
  report?: string;
  continuous?: boolean;
  json?: boolean;
}

async function run(file: string, flags: RunFlags): Promise<void> {
  refuseSameFile([file, flags.trace, flags.setpoints, flags.report]);
  const plan = await planAnyFile(file, flags);
  if ("optimum" in plan) return (await import("./resources-run.ts")).runSolved(file, plan, flags);
  if (flags.continuous && (plan.scenario.events?.length || plan.membership !== "fixed"))
    throw new InputError(
      `${file}: the continuous-time laws know no changes. Leave out --continuous, or the events.`,
    );
  const [{ simulate }, { Recorder }, { deviceAmount }, { shareAmount }] = await Promise.all([
    import("../sim/run.ts"),
    import("../sim/history.ts"),
    import("../plan/problem/coefficients.ts"),
    import("../grade/grade.ts"),
  ]);
  const [trace, setpoints, report] = [flags.trace, flags.setpoints, flags.report].map((path) =>
    path === undefined ? undefined : openWhole(path),
  );
  const progress = new Progress();
  const options: RunOptions = {
    rounds: flags.rounds,
    onProgress: (round) => progress.show(() => `round ${round}`),
  };
  const ids = trace || setpoints ? plan.scenario.agents.map((agent) => textCell(agent.id)) : [];
  if (trace) {
    trace.write(`round,${ids.join(",")}\n`);
    options.onRound = (round, shareUnits) =>
      trace.write(
        `${round},${Array.from(shareUnits, (units, i) => shareAmount(plan, i, units)).join(",")}\n`,
      );
  }
  if (setpoints) {
    setpoints.write("ms,agent,setpoint\n");
    options.onSetpoint = (ms, index, units) =>
      setpoints.write(`${ms},${ids[index]},${deviceAmount(plan, index, units)}\n`);
  }
  if (report || flags.continuous) options.recorder = new Recorder(plan.scenario.agents.length);

  const result = simulate(plan, options);
  if (flags.continuous && options.recorder) {
    const { addContinuous } = await import("../sim/continuous/beside.ts");
    result.continuous = addContinuous(plan, options.recorder.history, (round) =>
      progress.show(() => `continuous, round ${round}`),
    );
  }
  progress.end();
  if (report && options.recorder) {
    const { runPage } = await import("../report/pages/run.ts");
    const title = plan.scenario.name ?? basename(file);
    report.write(runPage({ title, result, history: options.recorder.history, graph: plan.graph }));
  }
  for (const output of [trace, setpoints, report]) output?.commit();
  if (flags.json) printJson(result);
  else {
    const { summaryOf } = await import("../report/terminal/run.ts");
    console.log(summaryOf(result, { color: wantsColor() }).trimEnd());
  }
  process.exitCode = result.failures.length > 0 ? 1 : 0;
}

/** All that an agent written from docs/protocol.md needs to take this one's place. */
async function printSettings(file: string, id: string, flags: Overrides): Promise<void> {
  const [{ indexOfAgent, planAndWarn }, { settingsOf }, { topicsOf }] = await Promise.all([
    import("./boards/flags.ts"),
    import("../plan/agent-settings.ts"),
    import("../protocol/topics.ts"),
  ]);
  const planned = await planAndWarn(file, flags);
  if (hasResources(planned)) {
    throw new InputError(
      "--agent: this prints the settings for one total, and the scenario has several resources.",
    );
  }
  const settings = settingsOf(planned, indexOfAgent(planned, file, id));
  printJson({ base: topicsOf(planned).base, decimals: planned.scale.decimals, ...settings });
}

async function plan(file: string, flags: Overrides & { json?: boolean; agent?: string }): Promise<void> {
  if (flags.agent !== undefined) return printSettings(file, flags.agent, flags);
  const planned = await planAnyFile(file, flags);
  if ("optimum" in planned) return (await import("./resources-run.ts")).planResources(planned, flags);
  const { forecastOf } = await import("../grade/forecast.ts");
  const { topicsOf } = await import("../protocol/topics.ts");
  const forecast = { ...forecastOf(planned), topic: topicsOf(planned).fleet };
  if (flags.json) printJson(forecast);
  else {
    const { forecastText } = await import("../report/terminal/forecast.ts");
    console.log(forecastText(forecast, { color: wantsColor() }).trimEnd());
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
    "Say which q, bits, step, ε and rounds to expect.",
    "examples/cpu.json --epsilon 0.01",
  )
    .option("--agent <id>", "print the integers that this agent runs on, as JSON")
    .option("--json", "print the plan as JSON")
    .action(plan);
}
