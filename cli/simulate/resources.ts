/** The simulation of a plan with several resources. */
import { shareAmount } from "../../grade/grade.ts";
import type { SolvedPlan } from "../../grade/resources/solvable-plan.ts";
import { resourcesPage } from "../../report/pages/resources-run.ts";
import { resourcesSummaryOf } from "../../report/terminal/run.ts";
import { unsupported } from "../../scenario/schema/resources.ts";
import { Recorder } from "../../sim/history.ts";
import { runResources } from "../../sim/ideal/resources-run.ts";
import { textCell } from "../files/csv.ts";
import type { RunFlags, Simulation } from "./simulation.ts";

const SUPPORTED_FLAGS = ["rounds", "trace", "report", "json"];

export function simulationOf({ plan, optimum }: SolvedPlan, flags: RunFlags): Simulation {
  const { name, agents, resources } = plan.scenario;
  const other = Object.keys(flags).find((flag) => !SUPPORTED_FLAGS.includes(flag));
  if (other) throw unsupported(other, `--${other}`);

  return async ({ progress, trace }) => {
    const columns = agents.flatMap((agent) => resources.map(({ id }) => textCell(`${agent.id}/${id}`)));
    trace?.write(`round,${columns.join(",")}\n`);
    const recorders =
      flags.report === undefined ? undefined : resources.map(() => new Recorder(agents.length));
    const amountsOf = (row: number[], i: number): string[] =>
      row.map((units, r) => shareAmount(plan.resources[r], i, units));
    const result = runResources(plan, optimum, {
      rounds: flags.rounds,
      recorders,
      onRound(fleet) {
        progress.show(() => `round ${fleet.rounds}`);
        trace?.write(`${fleet.rounds},${fleet.shares().flatMap(amountsOf).join(",")}\n`);
      },
    });
    const histories = recorders?.map(({ history }) => history);
    const page =
      histories &&
      (async (title: string) => resourcesPage({ title, result, histories, graph: plan.resources[0].graph }));
    return { name, result, page, summary: (options) => resourcesSummaryOf(result, options) };
  };
}
