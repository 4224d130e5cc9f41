/**
 * Keeps shares off a barrier, whatever the step. Each frame also says how much its sender can take and give on
 * one link, as powers of two, and both ends cut the link's transfer by the same rule. An agent offers each link
 * less than its part of the way to the limit, so all of them together cannot get there.
 */
import { clamp } from "../integer.ts";
import { CODER, MAX, MIN, SHARE } from "../layout.ts";
import type { Optimizer } from "../optimizer.ts";
import type { LawTuning } from "./tuning.ts";

/** Size 0 is no room, and size k is 2^(k − 1) units. */
const SIZES = 45;
/** A pair of sizes fits in this many codes. */
export const ROOM_CODES = 2048;

function sizeOf(distanceUnits: number, links: number): number {
  let size = 0;
  for (let needed = links; needed < distanceUnits && size < SIZES - 1; needed *= 2) size++;
  return size;
}

function unitsOf(size: number): number {
  let units = Math.min(size, 1);
  for (let i = 1; i < size; i++) units *= 2;
  return units;
}

/** The adaptive map never runs under a barrier, so its cell keeps the sizes that were sent. */
export function withRoom(optimizer: Optimizer, at: number, code: number): number {
  const tuning = optimizer.tuning as LawTuning;
  if (!tuning.mostLinks) return code;
  const row = optimizer.agentRows;
  row[at + CODER] =
    sizeOf(row[at + MAX] - row[at + SHARE], tuning.mostLinks) * SIZES +
    sizeOf(row[at + SHARE] - row[at + MIN], tuning.mostLinks);
  return code * ROOM_CODES + row[at + CODER];
}

export function withoutRoom(optimizer: Optimizer, code: number): number {
  const tuning = optimizer.tuning as LawTuning;
  return tuning.mostLinks ? Math.floor(code / ROOM_CODES) : code;
}

/** As much of a transfer toward this agent as both ends have room for. `code` is the neighbor's. */
export function withinRoom(optimizer: Optimizer, at: number, code: number, units: number): number {
  const mine = optimizer.agentRows[at + CODER];
  const theirs = code % ROOM_CODES;
  const inward = unitsOf(Math.min(Math.floor(mine / SIZES), theirs % SIZES));
  const outward = unitsOf(Math.min(mine % SIZES, Math.floor(theirs / SIZES)));
  return clamp(units, 0 - outward, inward);
}
