/** Why a device of a site gets no more than its min. */
import { CURVE, MAX, MIN, MIN_ON, PRIORITY, RANK, RESTING } from "../../firmware/sites/offer.ts";
import { sum } from "../../plan/numerics/aggregates.ts";
import type { Why } from "../result.ts";

/** Devices with the same key take turns. Without costs, all of one priority do. */
function turnKey(offer: number[]): string {
  return [
    offer[PRIORITY],
    ...(offer.length > CURVE + 1 ? [offer[MIN_ON], ...offer.slice(CURVE)] : []),
  ].join();
}

/** For each offer, the reason; undefined for a device that runs as its cost or weight has it. */
export function whyOf(
  offers: number[][],
  setpointUnits: ArrayLike<number>,
  totalUnits: number,
  rotateMs: number,
): (Why | undefined)[] {
  const extras = offers.map((offer, i) => setpointUnits[i] - offer[MIN]);
  const spare = totalUnits - sum(offers.map((offer) => offer[MIN]));
  const canStop = (offer: number[]): boolean => offer[MIN_ON] > offer[MIN];
  const running = new Set(offers.filter((offer, i) => canStop(offer) && extras[i] > 0).map(turnKey));
  return offers.map((offer, i) => {
    if (extras[i] > 0) return undefined;
    if (offer[MAX] <= offer[MIN]) return offer[MAX] === 0 ? "idle" : undefined;
    if (canStop(offer) && offer[RANK] === RESTING) return "resting";
    const higherUnits = sum(extras.filter((_, other) => offers[other][PRIORITY] > offer[PRIORITY]));
    const neededUnits = canStop(offer) ? offer[MIN_ON] : 1;
    if (neededUnits <= spare - higherUnits) {
      if (!canStop(offer)) return undefined;
      return rotateMs > 0 && running.has(turnKey(offer)) ? "waiting its turn" : "no room";
    }
    return neededUnits <= spare ? "lower priority" : "no room";
  });
}
