/** A scenario's meter as the integers that firmware/meter works with. */
import Big from "big.js";
import type { MeterSettings, ReadingSettings } from "../firmware/meter/meter.ts";
import { decimalsOf, powerOfTen, sumOf, toUnits } from "../scenario/amounts.ts";
import { keysOf } from "../scenario/reading-path.ts";
import {
  DEFAULTS,
  type LoadedScenario,
  type Meter,
  type MeterReading,
  type Scenario,
} from "../scenario/scenario.ts";

/** The total and the offset have at most this many digits in parts. Terms 90 times as large still add up exactly. */
const SUM_DIGITS = 14;
const MOST_GUARD_DIGITS = 9;
/** What a board reads exactly from its program's text. */
const FACTOR_DIGITS = 15;

/** The readings by place: the meter's own, then those of `add`. Several may share a topic. */
export function readingsOf(meter: Meter): MeterReading[] {
  return [meter, ...(meter.add ?? [])];
}

/** A path's keys as they stand in a payload that has one character for each byte. */
export function payloadKeysOf(path: string | undefined): string[] {
  return keysOf(path).map((key) => Buffer.from(JSON.stringify(key).slice(1, -1)).toString("latin1"));
}

function readingSettingsOf({ path, scale = "1" }: MeterReading, partDecimals: number): ReadingSettings {
  const exact = new Big(scale).prec(FACTOR_DIGITS).toFixed();
  const decimals = decimalsOf(exact);
  return {
    keys: payloadKeysOf(path),
    factor: toUnits(exact, decimals, "down"),
    places: partDecimals - decimals,
  };
}

/** A unit is 10^−decimals. Undefined for a scenario without a meter. */
export function meterSettingsOf(
  { meter, total, agents }: Scenario,
  decimals: number,
): MeterSettings | undefined {
  if (!meter) return undefined;
  const { offset = "0", timeoutMs = DEFAULTS.meterTimeoutMs } = meter;
  const fallback = meter.fallback ?? sumOf(agents.map(({ min }) => min ?? "0")).toFixed();
  const mostUnits = toUnits(total, decimals, "down");
  const unitDigits = Math.max(new Big(total).e, new Big(offset).e) + 1 + decimals;
  const guardDigits = Math.max(0, Math.min(MOST_GUARD_DIGITS, SUM_DIGITS - unitDigits));
  return {
    readings: readingsOf(meter).map((reading) => readingSettingsOf(reading, decimals + guardDigits)),
    partsPerUnit: powerOfTen(guardDigits),
    offsetParts: toUnits(offset, decimals + guardDigits, "down"),
    mostUnits,
    fallbackUnits: Math.max(0, Math.min(mostUnits, toUnits(fallback, decimals, "down"))),
    timeoutMs,
  };
}

export function meterWarnings({ scenario: { meter }, locate }: LoadedScenario): string[] {
  if (meter?.reactMs !== undefined || !meter?.add?.some(({ topic }) => topic !== meter.topic)) return [];
  return [
    `${locate(["meter", "add"])}: if these readings come later than the meter's own, each start looks like a new load, ` +
      "and the devices stop again. Give reactMs: 4000, and 2 more for each ms by which they can be apart.",
  ];
}
