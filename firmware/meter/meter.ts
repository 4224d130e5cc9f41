/**
 * The total that a meter allows now:
 *
 *     total = ⌊offset + Σ scale·value⌋, cut to [0, most];   the fallback while any reading is missing
 *
 * The sum is taken in parts of a unit, each term rounded down, so it is never above the true one.
 */
import { decimalOf, textAt } from "./reading.ts";

export interface ReadingSettings {
  /** The way to the value in the payload's JSON, in bytes as the payload is. */
  keys: string[];
  /** A value of 1 adds factor·10^places parts. */
  factor: number;
  places: number;
}

export interface MeterSettings {
  /** The meter's own, then those of `add`. A reading's index here is its place. */
  readings: ReadingSettings[];
  partsPerUnit: number;
  offsetParts: number;
  mostUnits: number;
  fallbackUnits: number;
  timeoutMs: number;
}

export interface Meter {
  metering: MeterSettings;
  /** By place: what the last reading adds, and when it stops counting. */
  added: number[];
  untilMs: number[];
  /** The recent past of the total's negative; see ../time.ts. */
  dipWindow: number[];
}

export function newMeter(metering: MeterSettings): Meter {
  return {
    metering,
    added: metering.readings.map(() => 0),
    untilMs: metering.readings.map(() => -Infinity),
    dipWindow: [],
  };
}

/**
 * Takes a payload, with one character for each byte, as the reading at `place`. If it holds no number, the result is
 * false and nothing changes. A retained one is of unknown age: it may lower a reading, but never raises or renews it.
 */
export function hear(
  meter: Meter,
  place: number,
  payload: string,
  retained: boolean,
  nowMs: number,
): boolean {
  const reading = meter.metering.readings[place];
  const value = decimalOf(textAt(payload, reading.keys));
  const places = value.exponent + reading.places;
  let power = 1;
  for (let left = Math.abs(places); left > 0 && power < Infinity; left--) power *= 10;
  const product = value.digits * reading.factor;
  const parts = places < 0 ? Math.floor(product / power) : product * power;
  // NaN fails this too.
  if (!(parts < Infinity)) return false;
  if (!retained) meter.untilMs[place] = nowMs + meter.metering.timeoutMs;
  if (!retained || parts < meter.added[place]) meter.added[place] = parts;
  return true;
}

/** When the total goes to the fallback unless more is heard. At or after that time it is there. */
export function expiryMs(meter: Meter): number {
  return meter.untilMs.reduce((first, untilMs) => Math.min(first, untilMs));
}

/** In units. It changes only by `hear`, and at `expiryMs`. */
export function totalAt(meter: Meter, nowMs: number): number {
  const metering = meter.metering;
  if (nowMs >= expiryMs(meter)) return metering.fallbackUnits;
  const sum = meter.added.reduce((all, parts) => all + parts, metering.offsetParts);
  return sum > 0 ? Math.min(metering.mostUnits, Math.floor(sum / metering.partsPerUnit)) : 0;
}
