/** From a scenario to the integers that its agents run on. */
import { FINE, LEVEL } from "../firmware/layout.ts";
import type { FleetSettings } from "../firmware/settings.ts";
import { costScaleOf, epsilonOf, limitSlack, REST_LEVELS } from "./accuracy.ts";
import { powerOfTen } from "./amounts.ts";
import { kindOf } from "./costs/table.ts";
import { withDevices } from "./devices.ts";
import { frameShapeOf, hopsOf, timingOf } from "./fleet.ts";
import { type Graph, graphOf } from "./graph.ts";
import { type Membership, operationsOf } from "./operations.ts";
import { proveExact } from "./overflow.ts";
import { planIdOf } from "./plan-id.ts";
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
  /** Gradient bits in a frame. */
  bits: number;
  /** At rest, each gradient is within this many levels of the common symbol. */
  restLevels: number;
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
  /** For each link end, the term that a law other than the plain link law needs; see LAW in the layout. */
  lawTerms?: Float64Array;
  marginUnits: number;
  membership: Membership;
  warnings: string[];
}

function largest(values: Float64Array): number {
  return values.reduce((most, value) => Math.max(most, value), 0);
}

export function makePlan(given: LoadedScenario): Plan {
  const loaded = withDevices(given);
  const { scenario } = loaded;
  const stated = problemOf(loaded);
  const graph = graphOf(loaded);
  const operations = operationsOf(loaded, graph);
  const spectrum = spectrumOf(graph);
  const start = spreadTotal(stated, scenario.agents);
  const ranges = rangesOf(stated, start, loaded, operations);
  const steps = stepsOf(graph, spectrum, ranges, scenario);
  const costScale = costScaleOf(ranges, start);
  const { q, bits, mostCode, top, center } = quantizerOf(loaded, ranges, steps.stiffness, costScale);

  // The weakest link must still move a fair part of a unit per level, or rounding would change its step.
  const leastStep = steps.linkSteps.reduce((least, step) => Math.min(least, step), Infinity);
  const levelDistance = q * Math.min(1 / (largest(ranges.mostCurvature) + steps.stiffness), 20 * leastStep);
  const transfer = (largest(steps.linkSteps) * 2 * top * q * 1.01) / (1 - steps.momentum);
  const decimals = decimalsFor(loaded, ranges, levelDistance, transfer);
  const units = unitsOf(loaded, ranges, start, decimals, operations);
  const unit = powerOfTen(-decimals);
  const slackUnits = Math.ceil(limitSlack(q, steps.stiffness) / unit);
  const reachUnits = 2 * Math.max(Math.ceil(ranges.widest / unit), 2 * slackUnits);
  const scale: Scale = { decimals, unit, q, center, reachUnits };

  const costs = stated.costs.map((cost, i) => kindOf(cost).terms(cost, scale, units.startUnits[i]));
  const later = operations.agentEvents.flatMap(({ cost, index }) =>
    cost ? kindOf(cost).terms(cost, scale, units.startUnits[index]) : [],
  );
  const costCells = costs.concat(later).reduce((most, { terms }) => Math.max(most, terms.length), 0);
  const costTerms = new Float64Array(costs.length * costCells);
  for (const [i, { terms }] of costs.entries()) costTerms.set(terms, i * costCells);
  const restLevels = costs.reduce((most, cost) => Math.max(most, 1 + cost.errorUnits / LEVEL), REST_LEVELS);

  const timing = timingOf(loaded);
  const { keeper, membership } = operations;
  const hasDevices = scenario.agents.some(({ step, minOn }) => step !== undefined || minOn !== undefined);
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
    restLevels,
    epsilon: epsilonOf(ranges, q, steps.stiffness, ranges.limited, restLevels),
    costScale,
    costTerms,
    costCells,
    gains: steps.linkSteps.map((step) => Math.round(((step * q) / unit) * FINE)),
    marginUnits: hasDevices ? slackUnits : 0,
    membership,
    warnings: loaded.warnings,
    fleet: {
      ...timing,
      ...frameShapeOf(scenario, bits, timing.quietMs),
      top,
      mostCode,
      reachUnits,
      momentum: Math.min(FINE - 1, Math.round(steps.momentum * FINE)),
      limitTerms: [
        ...ratioOf(slopeUnits(scale, steps.stiffness), reachUnits),
        Math.max(1, Math.round(steps.uptake * FINE)),
      ],
      slackUnits,
      pullUnits: Math.min(reachUnits, (2 * start.length + 1) * slackUnits),
      planId: 0,
      // Members that remain can lie further apart than any two agents of the whole graph.
      hops: membership === "fixed" ? hopsOf(graph) : Math.max(1, start.length - 1),
      keeper,
      terms: [0, units.totalUnits, 0, 0, 0, ...operations.entries],
      releasable: membership === "releasable",
    },
  };
  proveExact(plan, costs, loaded.locate);
  plan.fleet.planId = planIdOf(plan);
  return plan;
}
