/** `sumkeep run` and `sumkeep plan`, for a scenario with several resources. */

import { basename } from "node:path";
import { shareAmount } from "../grade/grade.ts";
import { resourcesForecastOf } from "../grade/resources/forecast.ts";
import type { SolvedPlan } from "../grade/resources/solvable-plan.ts";
import { topicsOf } from "../protocol/topics.ts";
import { resourcesPage } from "../report/pages/resources-run.ts";
import { resourcesForecastText } from "../report/terminal/forecast.ts";
import { resourcesSummaryOf } from "../report/terminal/run.ts";
import { unsupported } from "../scenario/schema/resources.ts";
import { Recorder } from "../sim/history.ts";
import { runResources } from "../sim/ideal/resources-run.ts";
import { textCell } from "./files/csv.ts";
import { openWhole } from "./files/write-file.ts";
import { Progress, printJson, wantsColor } from "./output.ts";

interface ResourcesFlags {
  rounds?: number;
  trace?: string;
  report?: string;
  json?: boolean;
}

export function runSolved(file: string, { plan, optimum }: SolvedPlan, flags: ResourcesFlags): void {
  const { rounds, trace: traceFile, report: reportFile, json, ...others } = flags;
  for (const name of Object.keys(others)) throw unsupported(name, `--${name}`);
  const { name, agents, resources } = plan.scenario;
  const [trace, report] = [traceFile, reportFile].map((path) =>
    path === undefined ? path : openWhole(path),
  );
  const recorders = report && resources.map(() => new Recorder(agents.length));
  const progress = new Progress();

  const columns = agents.flatMap((agent) => resources.map(({ id }) => textCell(`${agent.id}/${id}`)));
  trace?.write(`round,${columns.join(",")}\n`);
  const result = runResources(plan, optimum, {
    rounds,
    recorders,
    onRound(fleet) {
      progress.show(() => `round ${fleet.rounds}`);
      if (!trace) return;
      const shares = fleet
        .shares()
        .flatMap((row, i) => row.map((units, r) => shareAmount(plan.resources[r], i, units)));
      trace.write(`${fleet.rounds},${shares.join(",")}\n`);
    },
  });
  progress.end();

  if (report && recorders) {
    const histories = recorders.map(({ history }) => history);
    report.write(
      resourcesPage({ title: name ?? basename(file), result, histories, graph: plan.resources[0].graph }),
    );
  }
  trace?.commit();
  report?.commit();
  if (json) printJson(result);
  else process.stdout.write(resourcesSummaryOf(result, { color: wantsColor() }));
  process.exitCode = result.failures.length > 0 ? 1 : 0;
}

export function planResources({ plan }: SolvedPlan, { json }: ResourcesFlags): void {
  const forecast = { ...resourcesForecastOf(plan), topic: topicsOf(plan.resources[0]).fleet };
  if (json) printJson(forecast);
  else process.stdout.write(resourcesForecastText(forecast, { color: wantsColor() }));
}
