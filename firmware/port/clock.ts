/** Whole milliseconds since boot. `getTime` alone will not do: `setTime` and SNTP make it jump. */

/** In seconds. */
declare function getTime(): number;

/** The clock must be read at least this often, so that a jump can be told from a wait. */
export const READ_EVERY_MS = 500;

/** A step back, or one too long to be a wait, counts as none. That only makes the agent more patient. */
export function createClock(): () => number {
  let lastMs = -Infinity;
  let nowMs = 0;
  return (): number => {
    const readMs = Math.floor(getTime() * 1000);
    if (readMs > lastMs && readMs < lastMs + 4 * READ_EVERY_MS) nowMs += readMs - lastMs;
    lastMs = readMs;
    return nowMs;
  };
}
