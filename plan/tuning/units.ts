/** The resolution, and the total, limits and starts as exact integers. */
import Big from "big.js";
import { decimalsOf, powerOfTen, toAmount, toUnits } from "../../scenario/amounts.ts";
import { InputError, OverflowError } from "../../scenario/input-error.ts";
import type { Amount, Change, LoadedScenario, Scenario, ScenarioAgent } from "../../scenario/scenario.ts";
import type { Operations } from "../events.ts";
import { MOST_UNITS } from "../numerics/scale.ts";
import { usableMin } from "../problem/devices.ts";
import type { Problem } from "../problem/problem.ts";
import type { Ranges } from "../problem/ranges.ts";
import { meetTotal } from "../problem/start.ts";
import { furthestLimit } from "./culprits.ts";

export interface Units {
  totalUnits: number;
  /** The digits of the total that lie below the resolution. They count toward the keeper's share, unused. */
  residue: Amount;
  startUnits: Float64Array;
  minUnits: Float64Array;
  maxUnits: Float64Array;
  /** See `Settings` in firmware/v1/settings.ts. An `onUnits` of 0 means none. */
  lowestUnits: Float64Array;
  stepUnits: Float64Array;
  onUnits: Float64Array;
}

/** Share units in the distance over which a gradient moves one level: wanted, and the least that works. */
export const WANTED_GRAIN = 20;
const LEAST_GRAIN = 2;
/** Where the level is chosen to suit the resolution. */
export const TIGHT_GRAIN = 3;

/** Sums over the fleet need only stay exact; one agent's distances are also multiplied. */
export function mostDecimalsOf({ extent, widest }: Ranges, transfer = 0): number {
  return Math.floor(Math.log10(MOST_UNITS / Math.max(extent / 256, 2 * widest, transfer)));
}

/** Whether the map has no stairs of its own near the optimum, so that only the resolution bounds its accuracy. */
export function isStairless({ protocol: { law, map } = {} }: Scenario): boolean {
  return map?.type === "linear" || map?.type === "saturation" || (map?.type === "log" && law === "node");
}

export function grainOf(scenario: Scenario): number {
  return isStairless(scenario) ? LEAST_GRAIN : WANTED_GRAIN;
}

/** `levelDistance` is how far a share moves, at the least, while its gradient moves one level;
 * `transfer` is the most that a link could move in a round. */
export function decimalsFor(
  loaded: LoadedScenario,
  ranges: Ranges,
  levelDistance: number,
  transfer: number,
): number {
  const { scenario, locate } = loaded;
  const { extent, widest } = ranges;
  const most = mostDecimalsOf(ranges, transfer);
  const decimalsAt = (grain: number): number => Math.ceil(Math.log10(grain / levelDistance));
  const least = decimalsAt(LEAST_GRAIN);
  if (!(least <= most)) {
    throw new OverflowError(
      `${furthestLimit(loaded, ranges)}, and shares that reach ${Math.max(widest, extent / scenario.agents.length).toPrecision(3)}, counted in ` +
        `units of ${powerOfTen(-least)}, would overflow a board's integers. Narrow that limit, or raise q or ε.`,
    );
  }
  if (scenario.resolution !== undefined) {
    const given = decimalsOf(scenario.resolution);
    if (Number(scenario.resolution) === powerOfTen(-given) && given >= least && given <= most) return given;
    throw new InputError(
      `${locate(["resolution"])}: the resolution (${scenario.resolution}) must be a power of ten from ` +
        `${toAmount(1, most)} (finer would overflow) to ${toAmount(1, least)} (coarser would be too rough for q).`,
    );
  }
  let typed = decimalsAt(grainOf(scenario));
  for (const amount of amountsOf([scenario, ...scenario.agents, ...(scenario.events ?? [])])) {
    // Digits that cannot all be kept are noise from a float, and no reason to use up the range.
    if (decimalsOf(amount) <= most) typed = Math.max(typed, decimalsOf(amount));
  }
  return Math.min(typed, most);
}

export function amountsOf(items: Partial<ScenarioAgent & Change>[]): Set<Amount> {
  const amounts = new Set<Amount>();
  for (const { min, max, start, step, minOn, total } of items)
    for (const amount of [min, max, start, step, minOn, total]) if (amount !== undefined) amounts.add(amount);
  return amounts;
}

/** Limits with more digits than the resolution are rounded inward. */
export function unitsOf(
  loaded: LoadedScenario,
  bounded: Problem,
  start: Float64Array,
  decimals: number,
  operations: Operations,
): Units {
  const { agents, total } = loaded.scenario;
  const perAmount = powerOfTen(decimals);
  const minUnits = bounded.lower.map((limit, i) => {
    const { min } = agents[i];
    return min !== undefined && Number(min) === limit
      ? toUnits(min, decimals, "up")
      : Math.floor(limit * perAmount);
  });
  const maxUnits = bounded.upper.map((limit, i) => {
    const { max } = agents[i];
    return max !== undefined && Number(max) === limit
      ? toUnits(max, decimals, "down")
      : Math.ceil(limit * perAmount);
  });
  const startUnits = start.map((x, i) => {
    const given = agents[i].start;
    const units = given === undefined ? Math.round(x * perAmount) : toUnits(given, decimals, "nearest");
    return Math.max(minUnits[i], Math.min(maxUnits[i], units)) + 0;
  });
  const totalUnits = toUnits(total, decimals, "down");
  const unlessGiven = (limits: Float64Array): Float64Array =>
    limits.map((limit, i) => (agents[i].start === undefined ? limit : startUnits[i]));
  const squeezed = minUnits.findIndex((least, i) => least > maxUnits[i]);
  const met =
    squeezed < 0 &&
    (meetTotal(startUnits, unlessGiven(minUnits), unlessGiven(maxUnits), totalUnits) ||
      meetTotal(startUnits, minUnits, maxUnits, totalUnits));
  if (!met) {
    throw new InputError(
      `${loaded.locate(squeezed < 0 ? ["total"] : ["agents", squeezed])}: the limits cannot be met in steps of ` +
        `${toAmount(1, decimals)}, and finer steps would overflow. Write the limits with fewer digits.`,
    );
  }
  const residue = new Big(total).minus(toAmount(totalUnits, decimals)).toFixed();
  const lowestUnits = minUnits.slice();
  for (const { index, min } of operations.agentEvents) {
    if (min === undefined) continue;
    lowestUnits[index] = Math.min(lowestUnits[index], toUnits(usableMin(agents[index], min), decimals, "up"));
  }
  const stepUnits = start.map((_, i) => (agents[i].step ? toUnits(agents[i].step, decimals, "up") : 1));
  const onUnits = start.map((_, i) => (agents[i].minOn ? toUnits(agents[i].minOn, decimals, "up") : 0));
  return { totalUnits, residue, startUnits, minUnits, maxUnits, lowestUnits, stepUnits, onUnits };
}
