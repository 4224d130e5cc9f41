/** The simulation of a plan with one total. */
import { shareAmount } from "../../grade/grade.ts";
import type { Plan } from "../../plan/plan.ts";
import { deviceAmount } from "../../plan/problem/coefficients.ts";
import { progressText } from "../../report/table-clock.ts";
import { summaryOf } from "../../report/terminal/run.ts";
import { InputError } from "../../scenario/input-error.ts";
import type { TableClock } from "../../scenario/scenario.ts";
import { Recorder } from "../../sim/history.ts";
import { simulate } from "../../sim/run.ts";
import { textCell } from "../files/csv.ts";
import type { RunFlags, Simulation } from "./simulation.ts";

export function simulationOf(plan: Plan, flags: RunFlags, file: string, clock?: TableClock): Simulation {
  const { name, agents, events } = plan.scenario;
  if (flags.continuous && plan.site)
    throw new InputError(
      `${file}: a site runs no rounds, so it has no continuous-time law. Leave out --continuous.`,
    );
  if (flags.continuous && (events?.length || plan.membership !== "fixed"))
    throw new InputError(
      `${file}: the continuous-time laws know no changes. Leave out --continuous, or the events.`,
    );

  return async ({ progress, trace, setpoints }) => {
    const ids = trace || setpoints ? agents.map((agent) => textCell(agent.id)) : [];
    trace?.write(`round,${ids.join(",")}\n`);
    setpoints?.write("ms,agent,setpoint\n");
    const recorder = flags.report !== undefined || flags.continuous ? new Recorder(agents.length) : undefined;
    const amountsOf = (shareUnits: Float64Array): string[] =>
      Array.from(shareUnits, (units, i) => shareAmount(plan, i, units));
    const result = simulate(plan, {
      rounds: flags.rounds,
      recorder,
      countsOffers: true,
      onProgress: (round, ms) =>
        progress.show(() => (ms && events?.length ? `at ${progressText(ms, clock)}` : `round ${round}`)),
      onRound: trace && ((round, shareUnits) => trace.write(`${round},${amountsOf(shareUnits).join(",")}\n`)),
      onSetpoint:
        setpoints && ((ms, i, units) => setpoints.write(`${ms},${ids[i]},${deviceAmount(plan, i, units)}\n`)),
    });
    if (flags.continuous && recorder) {
      const { addContinuous } = await import("../../sim/continuous/beside.ts");
      result.continuous = addContinuous(plan, recorder.history, (round) =>
        progress.show(() => `continuous, round ${round}`),
      );
    }
    const page =
      recorder &&
      (async (title: string) => {
        const { runPage } = await import("../../report/pages/run.ts");
        return runPage({ title, result, history: recorder.history, graph: plan.graph, clock });
      });
    return { name, result, page, summary: (options) => summaryOf(result, options, clock) };
  };
}
