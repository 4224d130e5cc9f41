/** Whole milliseconds since boot. `getTime` alone will not do: `setTime` and SNTP make it jump. */

/** In seconds. */
declare function getTime(): number;

/** The clock is read far more often than this, so a longer step is a jump. */
const LONGEST_STEP_MS = 2000;

let lastMs = 0;
export let nowMs = 0;

/** A step back, or one too long to be a wait, counts as none. That only makes the agent more patient. */
export function readClock(): void {
  const readMs = Math.floor(getTime() * 1000);
  if (readMs > lastMs && readMs < lastMs + LONGEST_STEP_MS) nowMs += readMs - lastMs;
  lastMs = readMs;
}
