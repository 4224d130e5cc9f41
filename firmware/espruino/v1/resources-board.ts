/** As board.ts, for several resources. */

import {
  type Board,
  type BoardTerms,
  type CommonParts,
  startResourcesBoard,
  tickBoard,
} from "../../resources/board.ts";
import type { Settings } from "../../v1/settings.ts";
import { type Bytes, pack } from "../../wire/packing.ts";
import { amountOf } from "../amounts.ts";
import { AT_WORK, nowMs, readClock } from "../clock.ts";
import type { ResourcesUserCode } from "../device.ts";
import { WITH_USER_CODE } from "../features.ts";
import { readSlot, storeRecord } from "../hardware.ts";
import { beginStep, endBoot, endStep, type Program, startLoop } from "../loop.ts";
import * as client from "../mqtt/client.ts";
import { ACCEPTED, MESSAGE, publish, readEvent, reader } from "../mqtt/client.ts";
import { RETAIN } from "../mqtt/packets.ts";
import { REPORT_LEAF, type ResourcesWiring } from "../wiring.ts";
import { onAccepted } from "./accepted.ts";
import { deliverToBoard } from "./resources-messages.ts";

declare const wiring: ResourcesWiring;
declare function print(...values: unknown[]): void;

let board: Board;
let tellDevice: ResourcesUserCode["onSetpoint"];

function sendFrame(resource: number, neighbor: number, frame: Bytes): void {
  publish(`${wiring.ownPrefix}${neighbor}/${resource}`, frame, 0);
}

function sendReport(resource: number, fields: number[]): void {
  publish(`${wiring.ownPrefix}${REPORT_LEAF}/${resource}`, pack(fields), RETAIN);
}

function applySetpoints(all: number[]): void {
  const decimals = wiring.setpointDecimals;
  if (WITH_USER_CODE) tellDevice(all.map((units: number, k: number) => amountOf(units, decimals[k])));
  else print("setpoints", all.map((units: number, k: number) => `${units}e${-decimals[k]}`).join(" "));
}

function step(): void {
  if (!beginStep()) return;
  for (let event = 1; event && reader.unread; ) {
    event = readEvent();
    if (event >= MESSAGE) deliverToBoard(board, client.topic, client.payload, event > MESSAGE, nowMs);
    if (event === ACCEPTED) {
      for (const agent of board.agents) onAccepted(agent);
      board.wakeMs = 0;
    }
  }
  if (nowMs >= board.wakeMs) tickBoard(board, nowMs);
  endStep();
  readClock(AT_WORK);
}

function fallBack(): void {
  applySetpoints(wiring.lowestSetpoints);
}

function mayDial(): boolean {
  return true;
}

export function prepareBoard(): void {
  const program: Program = { step, fallBack, mayDial };
  startLoop(program);
}

export function startBoard(
  boardTerms: BoardTerms,
  resources: Settings[],
  parts: CommonParts,
  onSetpoint: ResourcesUserCode["onSetpoint"],
  onStart: ResourcesUserCode["onStart"],
): void {
  if (WITH_USER_CODE) tellDevice = onSetpoint;
  const boardPort = { sendFrame, sendReport, storeRecord, readRecord: readSlot, applySetpoints };
  board = startResourcesBoard(boardTerms, resources, parts, boardPort, 0, nowMs);
  if (WITH_USER_CODE && onStart) onStart({ id: wiring.agentId });
  endBoot();
}
