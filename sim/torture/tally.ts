/** What a number of torture runs met, and which of them failed. */
import type { Trial } from "./trial.ts";

export interface Tally {
  messages: number;
  /** How many of each kind of fault and change. */
  disturbances: Record<string, number>;
  /** How many runs reached each rare state. */
  reached: Record<string, number>;
  failed: Trial[];
}

export function emptyTally(): Tally {
  return { messages: 0, disturbances: {}, reached: {}, failed: [] };
}

function count(counts: Record<string, number>, name: string, times = 1): void {
  counts[name] = (counts[name] ?? 0) + times;
}

export function addTrial(tally: Tally, trial: Trial): void {
  tally.messages += trial.messages;
  for (const { kind } of trial.marks) count(tally.disturbances, kind);
  for (const state of trial.reached) count(tally.reached, state);
  if (trial.failures.length > 0) tally.failed.push(trial);
}

export function addTally(tally: Tally, part: Tally): void {
  tally.messages += part.messages;
  tally.failed.push(...part.failed);
  for (const field of ["disturbances", "reached"] as const)
    for (const [name, times] of Object.entries(part[field])) count(tally[field], name, times);
}
