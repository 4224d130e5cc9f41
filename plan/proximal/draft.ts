/** A whole plan for one choice of settings. */
import { LEVEL } from "../../firmware/optimizer/layout.ts";
import { proximalPolynomial } from "../../firmware/optimizer/proximal/polynomial.ts";
import { powerOfTen } from "../../scenario/amounts.ts";
import { OverflowError } from "../../scenario/input-error.ts";
import { assemble, limitTermsOf } from "../assemble.ts";
import { fleetTermsOf } from "../costs/fixed-point.ts";
import { kindOf } from "../costs/table.ts";
import { adaptive } from "../maps/adaptive.ts";
import { largest, smallest } from "../numerics/aggregates.ts";
import { EXACT, gradientUnits, priceOf, type Range, type Scale } from "../numerics/scale.ts";
import type { Plan } from "../plan.ts";
import { hasWholeSteps } from "../problem/devices.ts";
import { widestLimitsOf } from "../problem/ranges.ts";
import type { WorkingRange } from "../problem/working-range.ts";
import { widthOf } from "../tuning/quantizer.ts";
import { decimalsFor, unitsOf, WANTED_GRAIN } from "../tuning/units.ts";
import { type Choice, stepsFor } from "./choice.ts";
import { restLevelsOf } from "./coders.ts";
import { plannedEpsilon, slackOf } from "./epsilon.ts";
import { quantizerFor } from "./quantizer.ts";
import type { Setting } from "./setting.ts";

/** The widest limits that each agent ever has. A board need know a curved gradient only between these prices. */
function knownRanges({ ranges, operations }: Setting, [least, most]: Range, unit: number): WorkingRange {
  const [lower, upper] = widestLimitsOf(ranges.bounded, operations);
  for (const [i, cost] of ranges.bounded.costs.entries()) {
    const { curved, gradient, response } = kindOf(cost);
    if (!curved) continue;
    const [low, high] = [lower[i], upper[i]];
    if (gradient(cost, low) < least) lower[i] = Math.max(low, response(cost, least, low, high) - 2 * unit);
    if (gradient(cost, high) > most) upper[i] = Math.min(high, response(cost, most, low, high) + 2 * unit);
  }
  return { lower, upper, band: [-Infinity, Infinity] };
}

/** The least rounds for which the uniform map's edges stay put. */
const SWAY_ROUNDS = 6;

function coderTerms(
  { startPrices, span, diameter }: Setting,
  { coder, stiffness }: Choice,
  scale: Scale,
  top: number,
  first: number,
): number[] | undefined {
  if (coder.codeBits) {
    // The estimate starts at the first λ. The last term shifts gradients by a whole level, which parts equal flat costs.
    const spread = Math.min(widthOf(startPrices) / 2, stiffness * span) || scale.q;
    return adaptive
      .terms?.(coder.codeBits, top, scale, [first - spread, first + spread], coder.linkBand > 0)
      .concat(LEVEL);
  }
  // Long enough for a level's difference to even out across the graph.
  const evening = diameter * Math.max(1, diameter / 6);
  return coder.linkBand ? undefined : [Math.max(SWAY_ROUNDS, Math.ceil(evening))];
}

/** A plan has this lap until a trial has shown how long it takes to rest. No trial reaches a leap. */
const UNTRIED_LAP = 2048;

export function draftOf(setting: Setting, choice: Choice): Plan {
  const { loaded, stated, start, operations } = setting;
  const { scenario } = loaded;
  const { stiffness, coder } = choice;
  const steps = stepsFor(setting, choice);
  const distance = Math.min(1 / stiffness, WANTED_GRAIN * smallest(steps.linkSteps));
  const { q, bits, mostCode, top, center } = quantizerFor(setting, choice, distance);

  const transfer = (largest(steps.linkSteps, 0) * 2 * top * q * 1.01) / (1 - steps.momentum);
  const decimals = decimalsFor(loaded, setting.ranges, q * distance, transfer);
  const units = unitsOf(loaded, setting.ranges.bounded, start, decimals, operations);
  const unit = powerOfTen(-decimals);
  const slackUnits = Math.ceil(slackOf(choice, q) / unit);
  const reachUnits = 2 * Math.max(Math.ceil(setting.ranges.widest / unit), 2 * slackUnits);
  const scale: Scale = { decimals, unit, q, center, reachUnits };

  const working = knownRanges(setting, [priceOf(scale, -top - 3), priceOf(scale, top + 3)], unit);
  const ranges = { ...setting.ranges, working };
  const { costs, table } = fleetTermsOf(
    { scale, ranges, startUnits: units.startUnits },
    stated.costs,
    operations,
  );
  // Only the polynomials' errors count. The others are of a unit or so, or come from products that this law never rounds.
  const errors = costs.map(({ errorUnits }, i) =>
    kindOf(stated.costs[i]).proximalPart === proximalPolynomial ? errorUnits : 0,
  );
  const wide = costs.findIndex(
    ({ terms }, i) => !(errors[i] <= LEVEL && terms.every((term) => Math.abs(term) <= EXACT)),
  );
  if (wide >= 0) {
    throw new OverflowError(
      `${loaded.locate(["agents", wide, "cost"])}: the gradient of "${scenario.agents[wide].id}" would overflow a ` +
        `board's integers at q = ${q} and a resolution of ${unit}. Raise q or ε, or narrow its limits.`,
    );
  }
  const restLevels = restLevelsOf(coder, setting.diameter) + largest(errors) / LEVEL;

  const first = Math.max(priceOf(scale, -top), Math.min(priceOf(scale, top), choice.firstPrice));
  return assemble(setting, {
    problem: ranges.bounded,
    ...units,
    ranges,
    proximal: { map: coder.map },
    steps,
    scale,
    bits,
    restLevels,
    epsilon: plannedEpsilon(setting, choice, q, restLevels),
    costScale: setting.sizes.cost,
    ...table,
    marginUnits: hasWholeSteps(scenario) ? slackUnits : 0,
    fleet: {
      mapTerms: coderTerms(setting, choice, scale, top, first),
      top,
      mostCode,
      linkBand: coder.linkBand,
      lapRounds: UNTRIED_LAP,
      deadBand: coder.priceBand * LEVEL,
      limitTerms: [...limitTermsOf(scale, steps), Math.round(gradientUnits(scale, first)) + 0],
      slackUnits,
    },
  });
}
