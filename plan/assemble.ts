/** Completes a plan with all that is the same under every law. */
import { FINE } from "../firmware/optimizer/layout.ts";
import { modeWarnings } from "./compatibility.ts";
import type { Groundwork } from "./groundwork.ts";
import { ratioOf } from "./numerics/ratio.ts";
import { type Scale, slopeUnits } from "./numerics/scale.ts";
import type { Plan } from "./plan.ts";
import { coefficientsOf } from "./problem/coefficients.ts";
import { frameShapeOf, hopsOf, timingOf } from "./timing.ts";
import type { Steps } from "./tuning/steps.ts";

type Common =
  | "scenario"
  | "faults"
  | "coefficients"
  | "graph"
  | "spectrum"
  | "gains"
  | "membership"
  | "warnings"
  | "fleet";

/** What a law's own planner settles. */
interface Tuned extends Omit<Plan, Common> {
  fleet: Partial<Plan["fleet"]> & Pick<Plan["fleet"], "top" | "mostCode" | "limitTerms" | "slackUnits">;
}

/** ρ as a ratio, and α times FINE. */
export function limitTermsOf(scale: Scale, { stiffness, uptake }: Steps): number[] {
  return [...ratioOf(slopeUnits(scale, stiffness), scale.reachUnits), Math.max(1, Math.round(uptake * FINE))];
}

/** The plan's id is left at 0. */
export function assemble({ given, loaded, graph, spectrum, operations }: Groundwork, tuned: Tuned): Plan {
  const { scenario } = loaded;
  const { steps, scale, curve } = tuned;
  const { keeper, membership } = operations;
  const count = scenario.agents.length;
  const timing = timingOf(loaded);
  // On Node 20, each literal that opens with a spread and adds fields gets a class of its own, and slows every read.
  return {
    scenario,
    faults: [],
    ...tuned,
    coefficients: coefficientsOf(given.scenario),
    graph,
    spectrum,
    gains: steps.linkSteps.map((step) =>
      Math.round(((step * (curve?.worth ?? scale.q)) / scale.unit) * FINE),
    ),
    membership,
    warnings: [...loaded.warnings, ...modeWarnings(scenario, curve)],
    fleet: {
      planId: 0,
      ...timing,
      ...frameShapeOf(scenario, tuned.bits, timing.quietMs),
      ...tuned.fleet,
      reachUnits: scale.reachUnits,
      momentum: Math.min(FINE - 1, Math.round(steps.momentum * FINE)),
      pullUnits: Math.min(scale.reachUnits, (2 * count + 1) * tuned.fleet.slackUnits),
      // Members that remain can lie further apart than any two agents of the whole graph.
      hops: membership === "fixed" ? hopsOf(graph) : Math.max(1, count - 1),
      mostHops: Math.max(1, count - 1),
      keeper,
      terms: [0, tuned.totalUnits, 0, 0, 0, ...operations.entries],
      releasable: membership === "releasable",
    },
  };
}
