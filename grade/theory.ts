/** The paper's constants and bounds for a plan, beside the step that is really safe; see docs/maths.md. */

import { busiestOf } from "../plan/graph/schedule.ts";
import { hasEvenStairs } from "../plan/maps/table.ts";
import { largest } from "../plan/numerics/aggregates.ts";
import type { Range } from "../plan/numerics/scale.ts";
import type { Plan } from "../plan/plan.ts";
import { leastCurvatureOf } from "../plan/tuning/accuracy.ts";
import { steepestOf } from "../plan/v1/steps.ts";

export interface Theory {
  /** 2v ≤ f″ ≤ 2u, with any penalty or barrier, wherever the shares go. */
  u: number;
  v: number;
  /** Bounds on h(z)/z, from one level to the end of the quantizer's range. */
  sector: Range;
  /** The paper's bound on η, and its rate at half of that, where it is best. For uniform levels, as if h(z) = z. */
  paperStep: number | null;
  paperRate: number | null;
  /** √n·q/(4v), for the uniform map. */
  paperEpsilon: number | null;
  /** Below this η, the law converges as far as its map lets it. Hard limits and momentum change that. */
  safeStep: number | null;
}

const finite = (value: number): number | null => (Number.isFinite(value) ? value : null);

export function theoryOf(plan: Plan): Theory {
  const { ranges, spectrum, scale, fleet, curve, scenario, graph } = plan;
  const { lambda2, lambdaN } = spectrum;
  const count = plan.startUnits.length;
  const u = largest(ranges.mostCurvature, 0) / 2;
  const v = Math.min(u, leastCurvatureOf(ranges) / 2);
  const stairs = hasEvenStairs(scenario);
  const sector: Range = stairs ? [0, 2] : (curve?.sector(scale.q, 2 * fleet.top * scale.q) ?? [1, 1]);
  const [least, most] = stairs ? [1, 1] : sector;
  const paperStep = (2 * least * lambda2) / (u * lambdaN ** 2 * most);
  const best = paperStep / 2;
  const widest = graph.schedule ? 2 * largest(busiestOf(graph.schedule, count), 0) : lambdaN;
  return {
    u,
    v,
    sector,
    paperStep: finite(paperStep),
    paperRate: v > 0 ? finite(1 - best * v * (least * lambda2 - (u / 2) * lambdaN ** 2 * most * best)) : null,
    paperEpsilon:
      stairs && !fleet.linkBand ? finite((Math.sqrt(count) * (curve?.q ?? scale.q)) / (4 * v)) : null,
    safeStep: finite(1 / (u * widest * steepestOf(ranges, scenario, curve))),
  };
}
