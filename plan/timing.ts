/** The settings that concern links and time rather than the problem. */

import type { Timing } from "../firmware/v1/settings.ts";
import type { FrameShape } from "../firmware/wire/round-frame.ts";
import { InputError } from "../scenario/input-error.ts";
import type { LoadedScenario, Scenario } from "../scenario/scenario.ts";
import { distancesFrom, type Graph } from "./graph/graph.ts";
import { largest } from "./numerics/aggregates.ts";

/** The simulator's least delay, and the least time in which a round can pass over a broker. */
export const LEAST_DELAY_MS = 1;

export function timingOf({ scenario, locate }: LoadedScenario): Timing {
  const slowestMs = Math.ceil(scenario.channel?.delayMs?.[1] ?? 0);
  const given = scenario.timing ?? {};
  const retryMs = Math.ceil(given.retryMs ?? Math.max(200, 3 * slowestMs));
  const timeoutMs = Math.ceil(given.timeoutMs ?? 25 * retryMs);
  if (timeoutMs < 2 * retryMs) {
    throw new InputError(
      `${locate(["timing", "timeoutMs"])}: timeoutMs (${timeoutMs}) must be at least twice retryMs (${retryMs}).`,
    );
  }
  const storeMs = Math.ceil(given.storeMs ?? 1000);
  // Version 1's defaults are those of fleets that run today.
  const isFirst = scenario.version !== 2;
  return {
    retryMs,
    timeoutMs,
    heartbeatMs: Math.ceil(given.heartbeatMs ?? (isFirst ? 3 : 6) * timeoutMs),
    storeMs,
    quietMs: Math.max(1000, slowestMs),
    reportMs: isFirst ? 250 : Math.min(250, Math.ceil(storeMs / 4)),
  };
}

/** The sequence bits tell apart every frame that can still be under way, and fill the last byte. */
export function frameShapeOf(scenario: Scenario, bits: number, quietMs: number): FrameShape {
  const quickestMs = Math.max(LEAST_DELAY_MS, scenario.channel?.delayMs?.[0] ?? 0);
  const tagBits = Math.max(10, Math.ceil(Math.log2(quietMs / quickestMs + 8)));
  const frameBytes = Math.min(6, Math.ceil((bits + tagBits) / 8));
  return { frameBytes, codes: 2 ** bits, tags: 2 ** (8 * frameBytes - bits) };
}

/** At least the graph's diameter. */
export function hopsOf(graph: Graph): number {
  const distances = distancesFrom(graph, 0);
  const furthest = largest(distances, 0);
  return Math.max(1, Math.min(distances.length - 1, 2 * furthest));
}
