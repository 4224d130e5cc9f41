/** Where a fleet ended, simulated or live: all that a grade is made from. */
import { sum } from "../plan/numerics/aggregates.ts";
import type { Problem } from "../plan/problem/problem.ts";
import type { Status, Traffic } from "./result.ts";

export interface Ending {
  status: Status;
  rounds: number;
  elapsedMs?: number;
  /** The problem and total as changes have left them; without changes, the plan's. */
  problem: Problem;
  totalUnits: number;
  shareUnits: ArrayLike<number>;
  setpointUnits: ArrayLike<number>;
  /** Of a site: each board's latest offer, which tells who rests. */
  offers?: number[][];
  symbols: ArrayLike<number>;
  multipliers: ArrayLike<number>;
  clipped: boolean;
  sumErrorUnits: number;
  traffic: Traffic;
  /** Promises that were broken on the way, as sentences. */
  breaches: string[];
}

export function isSafe({ breaches, sumErrorUnits, setpointUnits, totalUnits }: Ending): boolean {
  return breaches.length === 0 && sumErrorUnits === 0 && sum(Array.from(setpointUnits)) <= totalUnits;
}
