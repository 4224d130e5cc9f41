/**
 * An offer is all that the other boards of a site need to know of a device: a flat list of integers.
 * It changes only when the device or its turn does.
 */

/** The limits now, in units. Each is a setpoint that the device can take; it is idle when they are equal. */
export const MIN = 0;
export const MAX = 1;
/** The least setpoint but 0, in whole steps; 0 for a device that is never switched off. */
export const MIN_ON = 2;
export const STEP = 3;
export const PRIORITY = 4;
export const RANK = 5;
/** Orders starts, stops and arrivals with no common clock: it is above all that were in any offer then. See rotation.ts. */
export const TICKET = 6;
/**
 * The rest is the device's curve. Without costs it is one number, the weight. With costs it is two or more
 * knots (units, marginal cost), joined by straight lines. Units never fall, and marginal costs always rise.
 */
export const CURVE = 7;

/** Ranks. Among equals, the lower is served first. */
export const RUNNING = 0;
/** Has waited for `rotateMs`. */
export const OVERDUE = 1;
/** Has run for `rotateMs`. */
export const RAN_LONG = 2;
export const WAITING = 3;
/** Was stopped less than `restMs` ago. It gets its min, whatever its max. */
export const RESTING = 4;
export const IDLE = 5;

/** Sets the limits, moved inward to setpoints that the device can take. The min prevails. */
export function setLimits(offer: number[], minUnits: number, maxUnits: number): void {
  const step = offer[STEP];
  const min = Math.ceil(minUnits / step) * step + 0;
  const max = Math.floor(maxUnits / step) * step;
  offer[MIN] = min > 0 ? Math.max(min, offer[MIN_ON]) : min;
  offer[MAX] = offer[MIN_ON] && max < offer[MIN_ON] ? offer[MIN] : Math.max(offer[MIN], max);
}
