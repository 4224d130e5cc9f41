/** From a scenario to the integers that its agents run on. */
import { createHash } from "node:crypto";
import { FINE } from "../firmware/layout.ts";
import type { FleetSettings } from "../firmware/settings.ts";
import { costScaleOf, epsilonOf, REST_LEVELS } from "./accuracy.ts";
import { powerOfTen } from "./amounts.ts";
import { kindOf } from "./costs/table.ts";
import { frameShapeOf, hopsOf, timingOf } from "./fleet.ts";
import { type Graph, graphOf } from "./graph.ts";
import { proveExact } from "./overflow.ts";
import { type Problem, problemOf } from "./problem.ts";
import { quantizerOf } from "./quantizer.ts";
import { type Ranges, rangesOf } from "./ranges.ts";
import { ratioOf } from "./ratio.ts";
import { type Scale, slopeUnits } from "./scale.ts";
import type { LoadedScenario, Scenario } from "./scenario.ts";
import { type Spectrum, spectrumOf } from "./spectrum.ts";
import { spreadTotal } from "./start.ts";
import { type Steps, stepsOf } from "./steps.ts";
import { decimalsFor, type Units, unitsOf } from "./units.ts";

export interface Plan extends Units {
  scenario: Scenario;
  /** With finite limits; see `Ranges.bounded`. */
  problem: Problem;
  ranges: Ranges;
  graph: Graph;
  spectrum: Spectrum;
  steps: Steps;
  scale: Scale;
  bits: number;
  /** The bound on ‖shares − optimum‖₂ at rest, or null where the costs allow none. */
  epsilon: number | null;
  /** The least size against which a gap in cost is measured. */
  costScale: number;
  fleet: FleetSettings;
  /** Each agent's cost terms, `costCells` apiece. */
  costTerms: Float64Array;
  costCells: number;
  /** For each link end. */
  gains: Float64Array;
  /** For each agent; see `Settings` in firmware/settings.ts. An `onUnits` of 0 means none. */
  lowestUnits: Float64Array;
  stepUnits: Float64Array;
  onUnits: Float64Array;
  marginUnits: number;
  membership: NonNullable<Scenario["membership"]>;
  warnings: string[];
}

function largest(values: Float64Array): number {
  return values.reduce((most, value) => Math.max(most, value), 0);
}

/** Covers all that two boards must agree on. Timing may differ between them, and so is left out. */
function planIdOf(plan: Plan): number {
  const { fleet, graph, scenario, scale } = plan;
  const hash = createHash("sha256");
  const shared = [fleet.top, fleet.momentum, fleet.limitTerms, fleet.tags, fleet.keeper, fleet.terms, scale];
  hash.update(JSON.stringify([scenario.name, scenario.agents.map((agent) => agent.id), shared]));
  const { startUnits, minUnits, maxUnits, costTerms, gains } = plan;
  for (const values of [startUnits, minUnits, maxUnits, costTerms, gains, graph.firstEnd, graph.neighbor]) {
    hash.update(values);
  }
  return hash.digest().readUInt32BE() >>> 2;
}

export function makePlan(loaded: LoadedScenario): Plan {
  const { scenario } = loaded;
  const stated = problemOf(loaded);
  const graph = graphOf(loaded);
  const spectrum = spectrumOf(graph);
  const start = spreadTotal(stated, scenario.agents);
  const ranges = rangesOf(stated, start, loaded);
  const steps = stepsOf(graph, spectrum, ranges, scenario.protocol ?? {});
  const costScale = costScaleOf(ranges, start);
  const { q, bits, top, center } = quantizerOf(loaded, ranges, steps.stiffness, costScale);

  // The weakest link must still move a fair part of a unit per level, or rounding would change its step.
  const leastStep = steps.linkSteps.reduce((least, step) => Math.min(least, step), Infinity);
  const levelDistance = q * Math.min(1 / (largest(ranges.mostCurvature) + steps.stiffness), 20 * leastStep);
  const transfer = (largest(steps.linkSteps) * 2 * top * q * 1.01) / (1 - steps.momentum);
  const decimals = decimalsFor(loaded, ranges, levelDistance, transfer);
  const units = unitsOf(loaded, ranges, start, decimals);
  const widestUnits = largest(units.maxUnits.map((most, i) => most - units.minUnits[i]));
  const unit = powerOfTen(-decimals);
  const reachUnits =
    2 * Math.max(widestUnits, Math.ceil(Math.max(ranges.span, (4 * q) / steps.stiffness) / unit));
  const scale: Scale = { decimals, unit, q, center, reachUnits };

  const costs = stated.costs.map((cost, i) => kindOf(cost).terms(cost, scale, units.startUnits[i]));
  const costCells = costs.reduce((most, { terms }) => Math.max(most, terms.length), 0);
  const costTerms = new Float64Array(costs.length * costCells);
  for (const [i, { terms }] of costs.entries()) costTerms.set(terms, i * costCells);

  const timing = timingOf(loaded);
  const plan: Plan = {
    ...units,
    scenario,
    problem: ranges.bounded,
    ranges,
    graph,
    spectrum,
    steps,
    scale,
    bits,
    epsilon: epsilonOf(ranges, q, steps.stiffness, ranges.limited, REST_LEVELS),
    costScale,
    costTerms,
    costCells,
    lowestUnits: units.minUnits,
    stepUnits: start.map(() => 1),
    onUnits: start.map(() => 0),
    marginUnits: 0,
    membership: "fixed",
    warnings: loaded.warnings,
    gains: steps.linkSteps.map((step) => Math.round(((step * q) / unit) * FINE)),
    fleet: {
      ...timing,
      ...frameShapeOf(scenario, bits, timing.quietMs),
      top,
      reachUnits,
      momentum: Math.min(FINE - 1, Math.round(steps.momentum * FINE)),
      limitTerms: [
        ...ratioOf(slopeUnits(scale, steps.stiffness), reachUnits),
        Math.max(1, Math.round(steps.uptake * FINE)),
      ],
      planId: 0,
      hops: hopsOf(graph),
      keeper: 0,
      terms: [0, units.totalUnits, 0, 0, 0],
      releasable: false,
    },
  };
  proveExact(plan, costs, loaded.locate);
  plan.fleet.planId = planIdOf(plan);
  return plan;
}
