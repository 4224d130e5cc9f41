/** What all trials at one guess of the sizes have in common. */
import { sum } from "../numerics/aggregates.ts";
import type { Range } from "../numerics/scale.ts";
import { gradientHull } from "../problem/problem.ts";
import { rangesOf } from "../problem/ranges.ts";
import { type Accuracy, accuracyFor } from "./accuracy.ts";
import type { Outset } from "./outset.ts";
import { pricesWithin } from "./prices.ts";
import { boundedWithin, type Rest, type Sizes, sizesAt, standInFor } from "./sizes.ts";
import { afterEvents, leavesChoice } from "./stages.ts";

export interface Setting extends Outset {
  sizes: Sizes;
  accuracy: Accuracy;
  /** The prices that planned changes can bring; and that any total can, also out to the stand-ins for missing limits. */
  plannedPrices: Range;
  allPrices: Range;
}

/** A limit that is this many times further out than a stand-in counts as missing. */
const OUT_OF_REACH = 16;

/** Where its events leave a fleet with no choice, no trial is needed to tell where it rests. */
function forcedEnds(outset: Outset): Rest[] {
  const problem = afterEvents(outset);
  if (!outset.changes || leavesChoice(problem)) return [];
  const isFull = problem.total > sum(problem.lower);
  const shares = isFull ? problem.upper : problem.lower;
  const price = gradientHull(problem, shares, shares)[Number(isFull)];
  if (!Number.isFinite(price)) return [];
  return [{ problem, sizes: sizesAt({ ...outset, stated: problem }, shares, price, 0) }];
}

/** `later` are the rests that a trial came to after its first. */
export function settingOf(outset: Outset, sizes: Sizes, later: Rest[] = []): Setting {
  const { stated, start, loaded, operations } = outset;
  const standIn = standInFor(outset, sizes);
  const ranges = rangesOf(boundedWithin(stated, standIn, OUT_OF_REACH * standIn), start, loaded, operations);
  const allPrices = pricesWithin(outset, ranges.bounded);
  const accuracy = accuracyFor({ ...outset, ranges }, sizes, [...later, ...forcedEnds(outset)]);
  const greatestTotal = Math.max(...[stated, ...outset.stages].map(({ total }) => Math.abs(total)));
  const reach = Math.max(greatestTotal, 2 * sizes.share);
  const plannedPrices = pricesWithin(outset, boundedWithin(stated, reach, OUT_OF_REACH * standIn));
  return { ...outset, ranges, sizes, accuracy, plannedPrices, allPrices };
}
