/** What all trials at one guess of the sizes have in common. */
import { rangesOf } from "../problem/ranges.ts";
import { type Accuracy, accuracyFor } from "./accuracy.ts";
import type { Outset } from "./outset.ts";
import { boundedWithin, type Sizes, standInFor } from "./sizes.ts";

export interface Setting extends Outset {
  sizes: Sizes;
  accuracy: Accuracy;
}

/** A limit that is this many times further out than a stand-in counts as missing. */
const OUT_OF_REACH = 16;

export function settingOf(outset: Outset, sizes: Sizes): Setting {
  const { stated, start, loaded, operations } = outset;
  const standIn = standInFor(outset, sizes);
  const ranges = rangesOf(boundedWithin(stated, standIn, OUT_OF_REACH * standIn), start, loaded, operations);
  return { ...outset, ranges, sizes, accuracy: accuracyFor({ ...outset, ranges }, sizes) };
}
