/** Planning under a penalty or a barrier, where the fleet minimizes the costs with those added, and no limits. */
import { LEVEL } from "../../firmware/optimizer/layout.ts";
import type { SoftTuning } from "../../firmware/optimizer/limits/soft.ts";
import { InputError } from "../../scenario/input-error.ts";
import type { Cost, LoadedScenario, SoftLimits } from "../../scenario/scenario.ts";
import type { CostTerms } from "../costs/kind.ts";
import { kindOf, shapeOf } from "../costs/table.ts";
import type { Operations } from "../events.ts";
import { largest } from "../numerics/aggregates.ts";
import type { Scale } from "../numerics/scale.ts";
import type { Problem } from "../problem/problem.ts";
import { type Ranges, rangesOf } from "../problem/ranges.ts";
import { CHATTER } from "../tuning/accuracy.ts";
import { wallOf } from "./table.ts";

export interface Softened {
  limits: SoftLimits;
  /** Of the costs with their walls. */
  ranges: Ranges;
  /** The costs alone, with the limits that setpoints keep. */
  problem: Problem;
  /** Every limit is nearer than this to any share, and every stand-in for a missing one is further. */
  far: number;
}

/** A penalty lets a share past its limits, where a cost that is convex within them may not be. */
function checkConvex({ costs }: Problem, { working }: Ranges, { scenario, locate }: LoadedScenario): void {
  for (const [i, cost] of costs.entries()) {
    const flaw = kindOf(cost).flaw(cost, working.lower[i], working.upper[i]);
    if (!flaw) continue;
    throw new InputError(
      `${locate(["agents", i, "cost"])}: the penalty lets "${scenario.agents[i].id}" past its limits, where its ` +
        `cost is not convex: ${flaw}. Raise c, or use hard limits.`,
    );
  }
}

/** `bounded` is the stated problem as hard limits would take it; a limit that it found out of reach is left out. */
export function softened(
  limits: SoftLimits,
  stated: Problem,
  bounded: Problem,
  start: Float64Array,
  setting: { loaded: LoadedScenario; operations: Operations },
): Softened {
  const mins = stated.lower.map((limit, i) => (limit === bounded.lower[i] ? limit : -Infinity));
  const maxes = stated.upper.map((limit, i) => (limit === bounded.upper[i] ? limit : Infinity));
  const costs = stated.costs.map(
    (inner, i): Cost => ({ type: "walled", inner, limits, min: mins[i], max: maxes[i] }),
  );
  const [lower, upper] = [-Infinity, Infinity].map((side) => start.map(() => side));
  const ranges = rangesOf(
    { total: stated.total, costs, lower, upper },
    start,
    setting.loaded,
    setting.operations,
  );
  checkConvex(stated, ranges, setting.loaded);

  const { working, gradients } = ranges;
  const reach = start.map((_, i) => {
    const places = [working.lower[i], working.upper[i], mins[i], maxes[i]].filter(Number.isFinite);
    return Math.max(...places) - Math.min(...places);
  });
  const far = 2 * largest(reach, ranges.span);
  // A jump has no slope to suit the step to. It counts as spread over the distance that a share may chatter.
  const { jump = 0 } = wallOf(limits);
  const { epsilon = Infinity } = setting.loaded.scenario;
  const chatter = Math.min(ranges.span * CHATTER, epsilon / Math.sqrt(start.length));
  return {
    limits,
    far,
    problem: {
      ...stated,
      lower: mins.map((limit, i) => (limit === -Infinity ? working.lower[i] - 2 * far : limit)),
      upper: maxes.map((limit, i) => (limit === Infinity ? working.upper[i] + 2 * far : limit)),
    },
    ranges: {
      ...ranges,
      bounded: { ...ranges.bounded, lower: working.lower, upper: working.upper },
      gradients: [gradients[0] - jump, gradients[1] + jump],
      mostCurvature: ranges.mostCurvature.map((curvature, i) =>
        working.lower[i] - chatter <= mins[i] || working.upper[i] + chatter >= maxes[i]
          ? curvature + jump / chatter
          : curvature,
      ),
      widest: Math.max(ranges.widest, 5 * far),
      extent: ranges.extent + 3 * far * start.length,
      limited: costs.filter((cost) => shapeOf(cost).hasKinks?.(cost)).length,
    },
  };
}

/** The push is right until it is enough to take any gradient past the quantizer's range. */
export function softTuningOf(
  { limits, far }: Softened,
  scale: Scale,
  top: number,
): { tuning: Pick<SoftTuning, "farUnits" | "softTerms">; push: CostTerms; errorLevels: number } {
  const push = wallOf(limits).terms(scale, 4 * top * scale.q);
  return {
    tuning: { farUnits: Math.ceil(far / scale.unit), softTerms: push.terms },
    push,
    errorLevels: (2 * push.errorUnits) / LEVEL,
  };
}
