/** How long a board's flash lasts if its fleet never rests. */
import type { Settings } from "../../firmware/settings.ts";
import type { BoardProfile } from "./boards.ts";

export const WANTED_YEARS = 10;
const YEAR_MS = 365.25 * 24 * 3600 * 1000;
/** A file's header in Storage, and a record's checksum, brackets and total. */
const FIXED_BYTES = 32 + 52;
/** In JSON, with counters of 10 digits, and other numbers of 7. */
const LINK_BYTES = 26;
const NUMBER_BYTES = 8;

/**
 * Espruino appends each file, and a compaction erases each page that has been filled once:
 *
 *     life = erase cycles × bytes filled between compactions / (2 slots × a record's bytes) × wearMs
 */
export function flashYearsOf(
  { neighbors, costTerms, wearMs }: Pick<Settings, "neighbors" | "costTerms" | "wearMs">,
  profile: BoardProfile,
  programBytes: number,
): number {
  const recordBytes = FIXED_BYTES + LINK_BYTES * neighbors.length + NUMBER_BYTES * (3 + costTerms.length);
  const filledBytes = Math.min(profile.mostTrashBytes, profile.storageBytes - programBytes);
  return (((profile.eraseCycles * filledBytes) / (2 * recordBytes)) * wearMs) / YEAR_MS;
}
