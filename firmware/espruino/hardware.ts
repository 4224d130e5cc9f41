/** A board's flash and noise. */

import type { Bytes } from "../wire/packing.ts";
import type { Require, Utilities } from "./espruino.ts";
import type { ClientWiring } from "./wiring.ts";

declare const wiring: ClientWiring;
declare const require: Require;
declare const E: Utilities;
declare function getTime(): number;

const LIVES = 1073741824;

export function readSlot(slot: number): Bytes | undefined {
  return require("Storage").read(`sumkeep${slot}`);
}

/** Each read and write passes all the old records. Espruino would drop them only once Storage is full. */
export function storeRecord(slot: number, record: Bytes): void {
  const storage = require("Storage");
  if (slot % 2 && storage.getStats().trashBytes > wiring.mostTrashBytes) storage.compact();
  storage.write(`sumkeep${slot}`, record);
  if (readSlot(slot) !== record) throw Error("flash write failed");
}

/**
 * `hwRand` is noise on STM32, but an unseeded `rand` on ESP32, ESP8266 and Linux, and a board's clock reads much
 * the same at every boot. The microsecond at which the broker first answers does not, so the life is drawn then,
 * before the agent has sent or heard anything. The checksum puts near times far apart.
 */
export function drawLife(): number {
  return 1 + (E.CRC32(`${E.hwRand()},${Math.floor((getTime() * 1000000) % LIVES)}`) & (LIVES - 1));
}
