/** The agent on Espruino: its MQTT, flash, clock and device. resources-board.ts takes its steps in the same way. */
import { startAgent, tick } from "../v1/agent.ts";
import type { Settings } from "../v1/settings.ts";
import type { Agent, AgentParts, Port } from "../v1/state.ts";
import { type Bytes, pack } from "../wire/packing.ts";
import { AT_WORK, nowMs, readClock } from "./clock.ts";
import type { UserCode } from "./device.ts";
import type { Require, Utilities } from "./espruino.ts";
import { WITH_COEFFICIENT, WITH_USER_CODE } from "./features.ts";
import { drawLife, REBOOT_MS, storeRecord } from "./hardware.ts";
import { deliver } from "./messages.ts";
import { pollClient, publish } from "./mqtt/client.ts";
import { RETAIN } from "./mqtt/packets.ts";
import { createDevice, pollDevice, toAmount, toldAmount, toldUnits } from "./user-code.ts";
import { type BoardWiring, REPORT_LEAF } from "./wiring.ts";

// The build puts in these two.
declare const settings: Settings;
declare const wiring: BoardWiring;
declare const require: Require;
declare const E: Utilities;
declare function print(...values: unknown[]): void;

let agent: Agent;
let tellDevice: UserCode["onSetpoint"];
/**
 * When the agent's present step began, or −1. It stays set if the step is cut short, by an exception or by lack of
 * memory. The device or the flash may then lack what the agent thinks they hold, so the board must restart.
 */
let busySinceMs = 0;

function sendFrame(place: number, frame: Bytes): void {
  publish(settings.neighbors[place], frame, 0);
}

function sendReport(fields: number[]): void {
  publish(REPORT_LEAF, pack(fields), RETAIN);
}

function applySetpoint(units: number): void {
  if (WITH_USER_CODE) tellDevice(WITH_COEFFICIENT ? toldAmount(units) : toAmount(units));
  else print(`setpoint ${WITH_COEFFICIENT ? toldUnits(units) : units}e${-wiring.toldDecimals}`);
}

/** With a message; with no topic when the broker has accepted the board; with an empty one when time has passed. */
function step(topic?: string, payload?: Bytes, retained?: number): void {
  readClock(1);
  if (busySinceMs >= 0) return;
  busySinceMs = nowMs;
  try {
    if (topic) deliver(agent, wiring, topic, payload as Bytes, retained as number, nowMs);
    else {
      if (topic === undefined) {
        if (!agent.life) drawLife(agent);
        // The broker may have lost the retained report.
        agent.unreported = true;
        agent.wakeMs = 0;
      }
      if (WITH_USER_CODE) pollDevice(agent);
      if (nowMs >= agent.wakeMs) tick(agent, nowMs);
    }
    readClock(AT_WORK);
    busySinceMs = -1;
  } catch (error) {
    print("Restarting:", error);
  }
}

function poll(): void {
  step("");
  if (busySinceMs < 0) pollClient(step);
  else if (nowMs > busySinceMs + REBOOT_MS) E.reboot();
}

/** The last two are there when the program is built WITH_USER_CODE. */
export function startBoard(
  parts: AgentParts,
  onSetpoint: UserCode["onSetpoint"],
  onStart: UserCode["onStart"],
): void {
  const port: Port = { sendFrame, sendReport, storeRecord, applySetpoint };
  const slots = [0, 1].map((slot: number) => require("Storage").read(`sumkeep${slot}`));
  if (WITH_USER_CODE) tellDevice = onSetpoint;
  setInterval(poll, wiring.pollMs);
  agent = startAgent(settings, parts, port, slots, 0, nowMs);
  busySinceMs = -1;
  if (WITH_USER_CODE && onStart) onStart(createDevice(agent));
}
