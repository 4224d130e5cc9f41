/**
 * As board.ts, for several resources. The two share no loop: the minifier does not inline the part of a step that
 * differs, so every board would pay for it with a call in each step, and with bytes and variable blocks.
 */

import {
  type Board,
  type BoardTerms,
  type CommonParts,
  startResourcesBoard,
  tickBoard,
} from "../resources/board.ts";
import type { Settings } from "../v1/settings.ts";
import { type Bytes, pack } from "../wire/packing.ts";
import { amountOf } from "./amounts.ts";
import { AT_WORK, nowMs, readClock } from "./clock.ts";
import type { ResourcesUserCode } from "./device.ts";
import type { Utilities } from "./espruino.ts";
import { WITH_USER_CODE } from "./features.ts";
import { drawLife, REBOOT_MS, readRecord, storeRecord } from "./hardware.ts";
import { pollClient, publish } from "./mqtt/client.ts";
import { RETAIN } from "./mqtt/packets.ts";
import { deliverToBoard } from "./resources-messages.ts";
import { REPORT_LEAF, type ResourcesWiring } from "./wiring.ts";

declare const wiring: ResourcesWiring;
declare const E: Utilities;
declare function print(...values: unknown[]): void;

let board: Board;
let tellDevice: ResourcesUserCode["onSetpoint"];
let busySinceMs = 0;

function sendFrame(resource: number, neighbor: number, frame: Bytes): void {
  publish(`${neighbor}/${resource}`, frame, 0);
}

function sendReport(resource: number, fields: number[]): void {
  publish(`${REPORT_LEAF}/${resource}`, pack(fields), RETAIN);
}

function applySetpoints(all: number[]): void {
  const decimals = wiring.setpointDecimals;
  if (WITH_USER_CODE) tellDevice(all.map((units: number, k: number) => amountOf(units, decimals[k])));
  else print("setpoints", all.map((units: number, k: number) => `${units}e${-decimals[k]}`).join(" "));
}

function onAccepted(): void {
  for (const agent of board.agents) {
    if (!agent.life) drawLife(agent);
    agent.unreported = true;
  }
  board.wakeMs = 0;
}

function step(topic?: string, payload?: Bytes, retained?: number): void {
  readClock(1);
  if (busySinceMs >= 0) return;
  busySinceMs = nowMs;
  try {
    if (topic) deliverToBoard(board, topic, payload as Bytes, retained as number, nowMs);
    else if (topic === undefined) onAccepted();
    if (nowMs >= board.wakeMs) tickBoard(board, nowMs);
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

export function startResources(
  boardTerms: BoardTerms,
  resources: Settings[],
  parts: CommonParts,
  onSetpoint: ResourcesUserCode["onSetpoint"],
  onStart: ResourcesUserCode["onStart"],
): void {
  if (WITH_USER_CODE) tellDevice = onSetpoint;
  setInterval(poll, wiring.pollMs);
  const boardPort = { sendFrame, sendReport, storeRecord, readRecord, applySetpoints };
  board = startResourcesBoard(boardTerms, resources, parts, boardPort, 0, nowMs);
  busySinceMs = -1;
  if (WITH_USER_CODE && onStart) onStart({ id: wiring.agentId });
}
