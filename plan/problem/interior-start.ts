/** A barrier and a log cost have no value on their edge, so a start must lie strictly inside. */

import { InputError } from "../../scenario/input-error.ts";
import type { LoadedScenario } from "../../scenario/scenario.ts";
import { shapeOf } from "../costs/table.ts";
import type { Problem } from "./problem.ts";

/** Moves in, by a part of the room that the total leaves, each bound that a share must never touch. */
function keepInside(problem: Problem, { scenario, locate }: LoadedScenario, bounds: Float64Array[]): void {
  const barrier = scenario.protocol?.limits?.type === "barrier";
  const why = barrier ? "under a barrier" : "with a log cost";
  const edges = [problem.lower, problem.upper].map((limits, side) =>
    limits.map((limit, i) => {
      const pole =
        shapeOf(problem.costs[i]).domain?.(problem.costs[i])[side] ?? (side ? Infinity : -Infinity);
      return barrier ? (side ? Math.min(pole, limit) : Math.max(pole, limit)) : pole;
    }),
  );
  const [lower, upper] = bounds;
  for (let i = 0; i < lower.length; i++) {
    [lower[i], upper[i]] = [Math.max(lower[i], edges[0][i]), Math.min(upper[i], edges[1][i])];
    if (upper[i] > edges[0][i] && lower[i] < edges[1][i]) continue;
    const { id, start } = scenario.agents[i];
    throw new InputError(
      `${locate(["agents", i, start === undefined ? "min" : "start"])}: ${why}, "${id}" must start strictly ` +
        `between ${edges[0][i]} and ${edges[1][i]}.`,
    );
  }
  const widths = lower.map((least, i) => upper[i] - least);
  for (const [side, sign] of [1, -1].entries()) {
    const open = [...widths.keys()].filter(
      (i) => Number.isFinite(edges[side][i]) && bounds[side][i] === edges[side][i],
    );
    const room = sign * bounds[side].reduce((rest, bound) => rest - bound, problem.total);
    if (open.length > 0 && !(room > 1e-12 * Math.abs(problem.total))) {
      throw new InputError(
        `${locate(["total"])}: the total (${scenario.total}) leaves "${scenario.agents[open[0]].id}" no room ` +
          `${side ? "below" : "above"} ${edges[side][open[0]]}, which ${why} it needs. ${side ? "Lower" : "Raise"} the total.`,
      );
    }
    const part = (Number.isFinite(room) ? room : Math.abs(problem.total) || 1) / (2 * lower.length);
    for (const i of open) bounds[side][i] += sign * Math.min(part, widths[i] / 4);
  }
}

/** The problem, with the limits within which to spread the total. */
export function insideOf(problem: Problem, loaded: LoadedScenario): Problem {
  const { agents, protocol } = loaded.scenario;
  if (protocol?.limits?.type !== "barrier" && !problem.costs.some((cost) => shapeOf(cost).domain))
    return problem;
  const [lower, upper] = [problem.lower, problem.upper].map((limits) =>
    limits.map((limit, i) => Number(agents[i].start ?? limit)),
  );
  keepInside(problem, loaded, [lower, upper]);
  return { ...problem, lower, upper };
}
