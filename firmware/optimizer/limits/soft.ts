/** What penalties and barriers share: a push that depends only on how far the share is past a limit. */
import { MAX, MIN, SHARE } from "../layout.ts";
import type { Optimizer, Tuning } from "../optimizer.ts";

export interface SoftTuning extends Tuning {
  /** A limit further inside than this stands in for one that is missing, and does not push. */
  farUnits: number;
  /** The parameters of the push. */
  softTerms: number[];
}

/** In gradient units. `past` is in share units, and below zero inside the limit. */
export type Push = (terms: number[], past: number) => number;

export function pushOfLimits(optimizer: Optimizer, at: number, push: Push): number {
  const row = optimizer.agentRows;
  const tuning = optimizer.tuning as SoftTuning;
  const overMax = row[at + SHARE] - row[at + MAX];
  const underMin = row[at + MIN] - row[at + SHARE];
  return (
    (overMax < -tuning.farUnits ? 0 : push(tuning.softTerms, overMax)) -
    (underMin < -tuning.farUnits ? 0 : push(tuning.softTerms, underMin))
  );
}
