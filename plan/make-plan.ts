import { FINE, LEVEL } from "../firmware/optimizer/layout.ts";
import { powerOfTen } from "../scenario/amounts.ts";
import { OverflowError } from "../scenario/input-error.ts";
import type { LoadedScenario } from "../scenario/scenario.ts";
import { checkChanges, checkModes, modeWarnings, obstacleToChange } from "./compatibility.ts";
import { withCustomCosts } from "./costs/custom-files.ts";
import { type CostSetting, costTableOf, termsFor } from "./costs/fixed-point.ts";
import { operationsOf } from "./events.ts";
import { graphOf } from "./graph/graph.ts";
import { spectrumOf } from "./graph/spectrum.ts";
import { softened, softTuningOf } from "./limits/soft.ts";
import { softLimitsOf } from "./limits/table.ts";
import { largestPrice } from "./maps/curve.ts";
import { curveOf, mapKindOf } from "./maps/table.ts";
import { ratioOf } from "./numerics/ratio.ts";
import { type Scale, slopeUnits } from "./numerics/scale.ts";
import type { Plan } from "./plan.ts";
import { planIdOf } from "./plan-id.ts";
import { coefficientsOf, withCoefficients } from "./problem/coefficients.ts";
import { withDevices } from "./problem/devices.ts";
import { insideOf } from "./problem/interior-start.ts";
import { problemOf } from "./problem/problem.ts";
import { rangesOf } from "./problem/ranges.ts";
import { withRoundingMended } from "./problem/rounding.ts";
import { spreadTotal } from "./problem/start.ts";
import { isSite, withoutSite } from "./sites/site.ts";
import { sitePlan } from "./sites/site-plan.ts";
import { frameShapeOf, hopsOf, timingOf } from "./timing.ts";
import { costScaleOf, epsilonUnder, limitSlack, REST_LEVELS } from "./tuning/accuracy.ts";
import { distancePerGradient, driftLevelsOf, lawOf, movesOf } from "./tuning/law.ts";
import { proveExact } from "./tuning/overflow.ts";
import { gradientBitsOf, quantizerOf } from "./tuning/quantizer.ts";
import { stepsOf } from "./tuning/steps.ts";
import { decimalsFor, unitsOf } from "./tuning/units.ts";

/** A level that the planner chose, and that would overflow, is raised this many times, by this factor. */
const RETREATS = 3;
const RETREAT = 16;

export function makePlan(stated: LoadedScenario): Plan {
  if (isSite(stated.scenario)) return sitePlan(stated);
  const given = withoutSite(stated);
  const { epsilon, resolution, protocol, channel } = given.scenario;
  const isFree = [epsilon, resolution, protocol?.map?.q, channel?.bits].every((value) => value === undefined);
  for (let retreats = 0; ; retreats++) {
    try {
      return planAt(given, RETREAT ** retreats);
    } catch (error) {
      if (!(error instanceof OverflowError && isFree && retreats < RETREATS)) throw error;
    }
  }
}

function planAt(given: LoadedScenario, coarser: number): Plan {
  const loaded = withCustomCosts(withDevices(withCoefficients(withRoundingMended(given))));
  const { scenario } = loaded;
  const stated = problemOf(loaded);
  const graph = graphOf(loaded);
  checkModes(loaded, graph);
  const operations = operationsOf(loaded, graph);
  const spectrum = spectrumOf(graph);
  const start = spreadTotal(insideOf(stated, loaded), scenario.agents);
  const hard = rangesOf(stated, start, loaded, operations);
  const limits = softLimitsOf(scenario);
  const soft = limits && softened(limits, stated, hard.bounded, start, { loaded, operations });
  const { problem, ranges } = soft ?? { problem: hard.bounded, ranges: hard };
  const law = scenario.protocol?.law ?? "link";
  const shape = curveOf(scenario, { law, ranges, graph, spectrum, bits: gradientBitsOf(loaded) });
  const obstacle = obstacleToChange(scenario, graph, shape);
  checkChanges(loaded, operations, obstacle);
  const steps = stepsOf(graph, spectrum, ranges, scenario, shape);
  const costScale = costScaleOf(ranges, start);
  const hasMargin =
    !soft && scenario.agents.some(({ step, minOn }) => step !== undefined || minOn !== undefined);
  // With a margin, a share rests up to twice as far from its limit, as if the limit were half as stiff.
  const atRest = hasMargin ? { ...steps, stiffness: steps.stiffness / 2 } : steps;
  const distance = distancePerGradient({ scenario, graph, ranges, steps });
  const { coding, ...quantizer } = quantizerOf(
    loaded,
    ranges,
    { steps: atRest, distance, coarser },
    costScale,
    shape,
  );
  const { q, bits, mostCode, top, center } = quantizer;
  const curve = shape && coding && { ...shape, ...coding };

  const { levelDistance, transfer } = movesOf({ scenario, graph, ranges, steps, curve }, quantizer);
  const decimals = decimalsFor(loaded, ranges, levelDistance, transfer);
  const units = unitsOf(loaded, problem, start, decimals, operations);
  const unit = powerOfTen(-decimals);
  const slackUnits = Math.ceil(limitSlack(curve?.stair ?? q, steps.stiffness) / unit);
  const reachUnits = 2 * Math.max(Math.ceil(ranges.widest / unit), 2 * slackUnits);
  const scale: Scale = { decimals, unit, q, center, reachUnits };

  const setting: CostSetting = { scale, ranges, startUnits: units.startUnits, soft: limits };
  const costs = stated.costs.map((cost, i) => termsFor(setting, i, cost));
  const later = operations.agentEvents.flatMap(({ cost, index }) =>
    cost ? termsFor(setting, index, cost) : [],
  );
  const wall = soft && softTuningOf(soft, scale, top);
  const restLevels =
    costs.reduce((most, cost) => Math.max(most, 1 + cost.errorUnits / LEVEL), REST_LEVELS) +
    (wall?.errorLevels ?? 0) +
    driftLevelsOf(graph, ranges, steps, scale);
  const { lawTerms, tuning } = lawOf({ scenario, graph, steps, scale, curve }, top);

  const timing = timingOf(loaded);
  const { keeper, membership } = operations;
  // On Node 20, each literal that opens with a spread and adds fields gets a class of its own, and slows every read.
  const plan: Plan = {
    scenario,
    ...units,
    problem,
    ranges,
    soft: limits,
    coefficients: coefficientsOf(given.scenario),
    curve,
    obstacleToChange: obstacle,
    graph,
    spectrum,
    steps,
    scale,
    bits,
    restLevels,
    epsilon: epsilonUnder(
      { scale, steps: atRest, curve },
      ranges,
      ranges.limited,
      restLevels,
      largestPrice(ranges),
    ),
    costScale,
    ...costTableOf(costs, later),
    gains: steps.linkSteps.map((step) => Math.round(((step * (curve?.worth ?? q)) / unit) * FINE)),
    lawTerms,
    marginUnits: hasMargin ? slackUnits : 0,
    membership,
    warnings: [...loaded.warnings, ...modeWarnings(scenario, curve)],
    fleet: {
      top,
      ...timing,
      ...frameShapeOf(scenario, bits, timing.quietMs),
      mapTerms: mapKindOf(scenario).terms?.(bits, top, scale, ranges.prices),
      ...tuning,
      ...wall?.tuning,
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
  proveExact(plan, costs, loaded.locate, wall?.push);
  plan.fleet.planId = planIdOf(plan);
  return plan;
}
