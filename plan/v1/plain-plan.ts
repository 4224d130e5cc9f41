/** Version 1's optimizer: the paper's laws as they stand. A version 2 scenario gets it by naming a law, step or map of theirs. */

import { LEVEL } from "../../firmware/optimizer/layout.ts";
import { powerOfTen } from "../../scenario/amounts.ts";
import { OverflowError } from "../../scenario/input-error.ts";
import { assemble, limitTermsOf } from "../assemble.ts";
import { checkChanges, obstacleToChange } from "../compatibility.ts";
import { fleetTermsOf } from "../costs/fixed-point.ts";
import type { Groundwork } from "../groundwork.ts";
import { softened, softTuningOf } from "../limits/soft.ts";
import { softLimitsOf } from "../limits/table.ts";
import { largestPrice } from "../maps/curve.ts";
import { curveOf, mapKindOf } from "../maps/table.ts";
import type { Scale } from "../numerics/scale.ts";
import type { Plan } from "../plan.ts";
import { hasWholeSteps } from "../problem/devices.ts";
import { REST_LEVELS } from "../tuning/accuracy.ts";
import { decimalsFor, unitsOf } from "../tuning/units.ts";
import { costScaleOf, epsilonUnder, limitSlack } from "./accuracy.ts";
import { distancePerGradient, driftLevelsOf, lawOf, movesOf } from "./law.ts";
import { proveExact } from "./overflow.ts";
import { gradientBitsOf, quantizerOf } from "./quantizer.ts";
import { stepsOf } from "./steps.ts";

/** A level that the planner chose, and that would overflow, is raised this many times, by this factor. */
const RETREATS = 3;
const RETREAT = 16;

export function plainPlan(ground: Groundwork): Plan {
  const { epsilon, resolution, protocol, channel } = ground.loaded.scenario;
  const isFree = [epsilon, resolution, protocol?.map?.q, channel?.bits].every((value) => value === undefined);
  for (let retreats = 0; ; retreats++) {
    try {
      return planAt(ground, RETREAT ** retreats);
    } catch (error) {
      if (!(error instanceof OverflowError && isFree && retreats < RETREATS)) throw error;
    }
  }
}

function planAt(ground: Groundwork, coarser: number): Plan {
  const { loaded, stated, graph, operations, spectrum, start, ranges: hard } = ground;
  const { scenario } = loaded;
  const limits = softLimitsOf(scenario);
  const soft = limits && softened(limits, stated, hard.bounded, start, { loaded, operations });
  const { problem, ranges } = soft ?? { problem: hard.bounded, ranges: hard };
  const law = scenario.protocol?.law ?? "link";
  const shape = curveOf(scenario, { law, ranges, graph, spectrum, bits: gradientBitsOf(loaded) });
  const obstacle = obstacleToChange(scenario, graph, shape);
  checkChanges(loaded, operations, obstacle);
  const steps = stepsOf(graph, spectrum, ranges, scenario, shape);
  const costScale = costScaleOf(ranges, start);
  const hasMargin = !soft && hasWholeSteps(scenario);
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

  const { costs, table } = fleetTermsOf(
    { scale, ranges, startUnits: units.startUnits, soft: limits },
    stated.costs,
    operations,
  );
  const wall = soft && softTuningOf(soft, scale, top);
  const restLevels =
    costs.reduce((most, cost) => Math.max(most, 1 + cost.errorUnits / LEVEL), REST_LEVELS) +
    (wall?.errorLevels ?? 0) +
    driftLevelsOf(graph, ranges, steps, scale);
  const { lawTerms, tuning } = lawOf({ scenario, graph, steps, scale, curve }, top);

  const plan = assemble(ground, {
    problem,
    ...units,
    ranges,
    soft: limits,
    curve,
    obstacleToChange: obstacle,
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
    ...table,
    lawTerms,
    marginUnits: hasMargin ? slackUnits : 0,
    fleet: {
      mapTerms: mapKindOf(scenario).terms?.(bits, top, scale, ranges.prices),
      ...tuning,
      ...wall?.tuning,
      top,
      mostCode,
      limitTerms: limitTermsOf(scale, steps),
      slackUnits,
    },
  });
  proveExact(plan, costs, loaded.locate, wall?.push);
  return plan;
}
