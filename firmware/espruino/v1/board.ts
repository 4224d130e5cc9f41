/** Version 1's agent on Espruino: its MQTT, flash, clock and device. */
import { startAgent, tick } from "../../v1/agent.ts";
import type { Settings } from "../../v1/settings.ts";
import type { Agent, AgentParts, Port } from "../../v1/state.ts";
import { type Bytes, pack } from "../../wire/packing.ts";
import { AT_WORK, nowMs, readClock } from "../clock.ts";
import type { UserCode } from "../device.ts";
import { WITH_USER_CODE } from "../features.ts";
import { readSlot, storeRecord } from "../hardware.ts";
import { beginStep, endBoot, endStep, type Program, startLoop } from "../loop.ts";
import * as client from "../mqtt/client.ts";
import { ACCEPTED, MESSAGE, publish, readEvent, reader } from "../mqtt/client.ts";
import { RETAIN } from "../mqtt/packets.ts";
import { toldAmount, toldUnits } from "../user-amounts.ts";
import { type DeviceWiring, REPORT_LEAF, type Wiring } from "../wiring.ts";
import { onAccepted } from "./accepted.ts";
import { deliver } from "./messages.ts";
import { createDevice, pollDevice } from "./user-code.ts";

// The build puts in these two.
declare const settings: Settings;
declare const wiring: Wiring & DeviceWiring;
declare function print(...values: unknown[]): void;

let agent: Agent;
let tellDevice: UserCode["onSetpoint"];

function sendFrame(place: number, frame: Bytes): void {
  publish(wiring.ownPrefix + settings.neighbors[place], frame, 0);
}

function sendReport(fields: number[]): void {
  publish(wiring.ownPrefix + REPORT_LEAF, pack(fields), RETAIN);
}

function applySetpoint(units: number): void {
  if (WITH_USER_CODE) tellDevice(toldAmount(units));
  else print(`setpoint ${toldUnits(units)}e${-wiring.toldDecimals}`);
}

function step(): void {
  if (!beginStep()) return;
  for (let event = 1; event && reader.unread; ) {
    event = readEvent();
    if (event >= MESSAGE) deliver(agent, wiring, client.topic, client.payload, event > MESSAGE, nowMs);
    if (event === ACCEPTED) onAccepted(agent);
  }
  if (WITH_USER_CODE) pollDevice(agent);
  if (nowMs >= agent.wakeMs) tick(agent, nowMs);
  endStep();
  readClock(AT_WORK);
}

function fallBack(): void {
  applySetpoint(wiring.safeUnits);
}

function mayDial(): boolean {
  return true;
}

export function prepareBoard(): void {
  const program: Program = { step, fallBack, mayDial };
  startLoop(program);
}

/** The last two are there when the program is built WITH_USER_CODE. */
export function startBoard(
  parts: AgentParts,
  onSetpoint: UserCode["onSetpoint"],
  onStart: UserCode["onStart"],
): void {
  const port: Port = { sendFrame, sendReport, storeRecord, applySetpoint };
  if (WITH_USER_CODE) tellDevice = onSetpoint;
  agent = startAgent(settings, parts, port, [readSlot(0), readSlot(1)], 0, nowMs);
  if (WITH_USER_CODE && onStart) onStart(createDevice(agent));
  endBoot();
}
