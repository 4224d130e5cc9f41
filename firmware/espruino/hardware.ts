/** A board's flash and noise, and how long it waits to restart. */

import type { Agent } from "../v1/state.ts";
import type { Bytes } from "../wire/packing.ts";
import type { Require, Utilities } from "./espruino.ts";

declare const require: Require;
declare const E: Utilities;
declare function getTime(): number;

/** Long enough to read the error, and to keep a board that fails at every boot from spinning. */
export const REBOOT_MS = 3000;
const LIVES = 1 << 30;

export function readRecord(slot: number): Bytes | undefined {
  return require("Storage").read(`sumkeep${slot}`);
}

export function storeRecord(slot: number, record: Bytes): void {
  const storage = require("Storage");
  storage.write(`sumkeep${slot}`, record);
  if (storage.read(`sumkeep${slot}`) !== record) throw Error("flash write failed");
}

/**
 * `hwRand` is noise on STM32, but an unseeded `rand` on ESP32, ESP8266 and Linux, and a board's clock reads much
 * the same at every boot. The microsecond at which the broker first answers does not, so the life is drawn then,
 * before the agent has sent or heard anything.
 */
export function drawLife(agent: Agent): void {
  agent.life = 1 + ((E.hwRand() ^ Math.floor((getTime() * 1000000) % LIVES)) & (LIVES - 1));
  agent.firstTag = agent.life % agent.settings.tags;
  for (const link of agent.links) link.challenge = agent.life;
}
