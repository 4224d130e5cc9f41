import type { Tuning } from "../optimizer.ts";

/** What the laws and maps other than the main ones need. A build drops the code for a field that is absent. */
export interface LawTuning extends Tuning {
  /** The parameters of the map. */
  mapTerms: number[];
  /** The code of symbol 0. */
  zeroCode: number;
  /**
   * For a directed or changing graph. From a link end's LAW on, it holds [gain inward, gain outward] for each
   * round of the period.
   */
  gainTable?: number[];
  period: number;
  oneWay?: boolean;
  /** Under a barrier: the most links that any agent has. */
  mostLinks?: number;
}
