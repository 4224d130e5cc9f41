/** The agent on Espruino: its MQTT, flash, clock and device. */
import { tick } from "../agent.ts";
import { giveLife, startAgent } from "../boot.ts";
import { expiryMs } from "../meter/meter.ts";
import type { Parts } from "../optimizer/optimizer.ts";
import { receiveCommand, receiveReading, receiveRound, receiveSealed } from "../receive.ts";
import type { Settings } from "../settings.ts";
import type { Agent, Fields, Link, Port } from "../state.ts";
import type { Bytes } from "../wire/packing.ts";
import { seal } from "../wire/seal.ts";
import { decimalText } from "./amounts.ts";
import { nowMs } from "./clock.ts";
import type { UserCode } from "./device.ts";
import type { Utilities } from "./espruino.ts";
import { WITH_BLOCKING_DIAL, WITH_USER_CODE } from "./features.ts";
import { drawLife, readSlot, storeRecord } from "./hardware.ts";
import { beginStep, endBoot, endStep, type Program, startLoop } from "./loop.ts";
import * as client from "./mqtt/client.ts";
import { ACCEPTED, MESSAGE, publish, readEvent, reader, send } from "./mqtt/client.ts";
import { RETAIN } from "./mqtt/packets.ts";
import { toldAmount, toldUnits } from "./user-amounts.ts";
import { createDevice, pollDevice } from "./user-code.ts";
import type { DeviceWiring, TopicWiring } from "./wiring.ts";

// The build puts in these two.
declare const settings: Settings;
declare const wiring: TopicWiring & DeviceWiring;
declare const E: Utilities;
declare function print(...values: unknown[]): void;

/** The longest that an ESP32 takes to look up a name and to give up a dial. */
const DIAL_MS = 35000;

const linksByHead: Record<Bytes, Link> = {};
let agent: Agent;
let tellDevice: UserCode["onSetpoint"];

function broadcast(frame: Bytes): void {
  send(wiring.ownHead + frame);
}

function sendFrame(place: number, frame: Bytes): void {
  publish(wiring.sendTopics[place], frame, 0);
}

function sendReport(fields: Fields): void {
  publish(wiring.reportTopic, seal(agent.port, settings.planId, fields), RETAIN);
}

function applySetpoint(units: number): void {
  if (WITH_USER_CODE) tellDevice(toldAmount(units));
  else print("setpoint", decimalText(toldUnits(units), wiring.toldDecimals));
}

function checksum(text: Bytes): number {
  return E.CRC32(text);
}

/**
 * Nearly all packets are round frames, which are known by their first bytes. This reads those that come next, with as
 * few of a string's methods as it can: each costs a board as much as five statements.
 */
function readFrames(): void {
  const bytes = E.toArrayBuffer(reader.unread);
  let at = 0;
  while (bytes[at + 1]) {
    const end = at + bytes[at + 1] + 2;
    // Past the last byte this is NaN.
    let frame = bytes[end - 2] * 256 + bytes[end - 1];
    const link = frame >= 0 && linksByHead[reader.unread.substr(at, end - at - settings.frameBytes)];
    if (!link) break;
    if (settings.frameBytes > 2) frame += bytes[end - 3] * 65536;
    if (settings.frameBytes > 3) {
      for (let back = 4, weight = 16777216; back <= settings.frameBytes; back++, weight *= 256)
        frame += bytes[end - back] * weight;
    }
    at = end;
    receiveRound(agent, link, frame);
  }
  reader.unread = bytes[at] >= 0 ? reader.unread.substr(at) : "";
}

/** Any other packet. A retained frame or command may be of any age. Returns whether there was a whole one. */
function readOther(): number {
  const event = readEvent();
  if (event === ACCEPTED) {
    if (!agent.life) giveLife(agent, drawLife());
    // The broker may have lost the retained report.
    agent.unreported = true;
    agent.wakeMs = 0;
  }
  if (event === MESSAGE) {
    const link = agent.links[wiring.linkTopics.indexOf(client.topic)];
    if (link) receiveSealed(agent, link, client.payload);
    else if (client.topic === wiring.commandTopic) receiveCommand(agent, client.payload, nowMs);
  }
  if (settings.hasMeter && event >= MESSAGE) {
    for (let place = 0; place < wiring.meterTopics.length; place++) {
      if (client.topic === wiring.meterTopics[place])
        receiveReading(agent, place, client.payload, event > MESSAGE, nowMs);
    }
  }
  return event;
}

function step(): void {
  if (!beginStep()) return;
  agent.nowMs = nowMs;
  while (reader.unread) {
    readFrames();
    if (reader.unread && !readOther()) break;
  }
  if (WITH_USER_CODE) pollDevice(agent);
  if (nowMs >= agent.wakeMs) tick(agent, nowMs);
  endStep();
}

function fallBack(): void {
  applySetpoint(wiring.safeUnits);
}

/** A board that is about to stand still first falls to the least total that may hold meanwhile. */
function mayDial(): boolean {
  if (!WITH_BLOCKING_DIAL || !settings.hasMeter) return true;
  const meter = agent.meter;
  if (agent.limitUnits > meter.metering.fallbackUnits && expiryMs(meter) < nowMs + DIAL_MS) {
    meter.untilMs.fill(0);
    agent.wakeMs = 0;
    return false;
  }
  return !settings.isSite || agent.limitWindow.length < 4;
}

export function prepareBoard(): void {
  const program: Program = { step, fallBack, mayDial };
  startLoop(program);
}

/** The last two are there when the program is built WITH_USER_CODE. */
export function startBoard(
  parts: Parts,
  onSetpoint: UserCode["onSetpoint"],
  onStart: UserCode["onStart"],
): void {
  const port: Port = { broadcast, sendFrame, sendReport, storeRecord, applySetpoint, checksum };
  if (WITH_USER_CODE) tellDevice = onSetpoint;
  agent = startAgent(settings, parts, port, [readSlot(0), readSlot(1)], nowMs);
  for (const link of agent.links) linksByHead[wiring.roundHeads[link.place]] = link;
  if (WITH_USER_CODE && onStart) onStart(createDevice(agent));
  endBoot();
}
