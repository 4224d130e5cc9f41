/** Whole milliseconds since boot. `getTime` alone will not do: `setTime` and SNTP make it jump. */

/** In seconds. */
declare function getTime(): number;

/** The watchdog ends any longer wait, so a longer step is a jump. */
export const LONGEST_STEP_MS = 60000;

/**
 * In version 1, time spent at work counts this many times less. A slow board that kept its timers at full pace would
 * ask its neighbors again faster than it can read their answers, and never catch up.
 */
export const AT_WORK = 8;

let lastMs = Infinity;
export let nowMs = 0;

/** A step back, or one too long to be a wait, counts as none. That only makes the agent more patient. */
export function readClock(slower: number): void {
  const readMs = Math.floor(getTime() * 1000);
  if (readMs > lastMs && readMs < lastMs + LONGEST_STEP_MS) nowMs += Math.floor((readMs - lastMs) / slower);
  lastMs = readMs;
}
