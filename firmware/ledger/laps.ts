/**
 * A link's counters only grow, and a board's integers end. So once both have passed a lap, a lap comes off both, and
 * the link's generation counts it. Their difference, which is all that a holding takes from them, stays the same.
 */
import type { Link } from "../state.ts";

/** Over twenty times the most parts that a fleet can have, and a tenth of the largest field. */
export const LAP_PARTS = 1e14;
/** More than any flash has records for. Generations that lie this far apart are those of different releases. */
export const MOST_LAPS = 5e8;

export function takeLaps(link: Link, laps: number): void {
  link.generation += laps;
  link.paid -= laps * LAP_PARTS;
  link.credited -= laps * LAP_PARTS;
  link.peerCredited = 0;
}
