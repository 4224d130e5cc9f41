/** A site's resolution. It needs no gradient levels, so it is as coarse as its devices allow. */
import { decimalsOf, powerOfTen, toAmount } from "../../scenario/amounts.ts";
import { InputError, OverflowError } from "../../scenario/input-error.ts";
import type { LoadedScenario } from "../../scenario/scenario.ts";
import { largest } from "../numerics/aggregates.ts";
import { MOST_UNITS } from "../numerics/scale.ts";
import { amountsOf } from "../tuning/units.ts";

/** Where a device has no step, an even part of the amount at stake has at least this many units. */
const EVEN_PART_UNITS = 1000;

/** `extent` bounds every sum of shares, and `stake` is what there is to share above the mins. */
export function siteDecimals({ scenario, locate }: LoadedScenario, extent: number, stake: number): number {
  const { agents, events = [], meter, epsilon, resolution } = scenario;
  const most = Math.floor(Math.log10(MOST_UNITS / (extent || 1)));
  // A step must be exact: its error would add up.
  const steps = agents.map(({ step }) => (step === undefined ? -Infinity : decimalsOf(step)));
  const least = largest(steps);
  if (least > most) {
    const at = steps.indexOf(least);
    throw new OverflowError(
      `${locate(["agents", at, "step"])}: step (${agents[at].step}) is too fine for a board's integers. ` +
        `Give a multiple of ${toAmount(1, most)}, or leave it out.`,
    );
  }
  if (resolution !== undefined) {
    const given = decimalsOf(resolution);
    if (Number(resolution) === powerOfTen(-given) && given >= least && given <= most) return given;
    const coarsest = least > -Infinity ? ` to ${toAmount(1, least)} (coarser would miss a step)` : " up";
    throw new InputError(
      `${locate(["resolution"])}: the resolution (${resolution}) must be a power of ten from ` +
        `${toAmount(1, most)} (finer would overflow)${coarsest}.`,
    );
  }
  const amounts = [scenario.total, meter?.fallback ?? "0", ...amountsOf([...agents, ...events])];
  // Digits that cannot all be kept are noise from a float.
  const wanted = amounts.map(decimalsOf).filter((decimals) => decimals <= most);
  if (steps.includes(-Infinity)) {
    const grain = Math.min((stake || 1) / EVEN_PART_UNITS, epsilon ?? Infinity) / agents.length;
    wanted.push(Math.ceil(-Math.log10(grain)));
  }
  return Math.min(largest(wanted, 0), most);
}
