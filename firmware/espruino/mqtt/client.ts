/**
 * A board's MQTT client: QoS 0 and a clean session. At any time it has one deadline, and knows what to do then.
 * Its state is the module's own, since closures would cost a board a hundred variable blocks.
 */
import type { Bytes } from "../../wire/packing.ts";
import { nowMs } from "../clock.ts";
import type { Require, Socket } from "../espruino.ts";
import { WITH_WIFI } from "../features.ts";
import { ONLINE_LEAF, type SiteWiring, type Wiring } from "../wiring.ts";
import {
  CONNACK,
  CONNECT,
  counted,
  PINGREQ,
  PINGRESP,
  PUBLISH,
  packetOf,
  RETAIN,
  type Reader,
  readPackets,
  SUBACK,
  SUBSCRIBE,
  twoBytes,
} from "./packets.ts";

declare const wiring: Wiring & SiteWiring;
declare const require: Require;
declare function print(...values: unknown[]): void;

/** Gets each message, and a call with no topic each time the broker accepts the board. */
export type Listener = (topic?: string, payload?: Bytes, retained?: number) => void;

const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 16000;
const WIFI_JOIN_MS = 30000;

// CONNECT's level (3.1.2.2) and flags (3.1.2.3): a clean session and a retained will; a password; a user name.
const LEVEL_AND_FLAGS = 4 * 256 + 2 + 4 + 32;
const HAS_PASSWORD = 64;
const HAS_USERNAME = 128;

// What the client waits for.
const RETRY = 0;
const ANSWER = 1;
const NEXT_PING = 2;

const reader: Reader = { unread: "", skipBytes: 0 };
let listener: Listener;
let socket: Socket | 0 = 0;
let accepted = false;
let joinedWifi = false;
let unsentBytes = 0;
let retryMs = FIRST_RETRY_MS;
let waitsFor = RETRY;
let dueMs = 0;

function wait(what: number, delayMs: number): void {
  waitsFor = what;
  dueMs = nowMs + delayMs;
}

function hangUp(cause: unknown): void {
  print("MQTT:", cause);
  if (socket) socket.clsNow = true;
  socket = 0;
  // An attempt that the broker did not accept may mean that the network is gone.
  if (WITH_WIFI) joinedWifi = accepted;
  accepted = false;
  wait(RETRY, retryMs);
  retryMs = Math.min(2 * retryMs, LONGEST_RETRY_MS);
}

function send(first: number, body: Bytes): void {
  try {
    if (socket && unsentBytes < 2 * wiring.mostBytes) {
      unsentBytes += body.length;
      socket.write(packetOf(first, body));
    }
  } catch (error) {
    hangUp(error);
  }
}

/** `leaf` follows the board's own prefix, and `retain` is RETAIN or 0. What cannot be sent now is dropped. */
export function publish(leaf: string | number, payload: Bytes, retain: number): void {
  if (accepted) send(PUBLISH + retain, counted(wiring.ownPrefix + leaf) + payload);
}

function readPacket(first: number, body: Bytes): void {
  const second = body.charCodeAt(1);
  if (!socket) return;
  if (first === CONNACK && second !== 0) {
    // Return codes 1 to 5 (3.2.2.3).
    hangUp(`refused: ${"version,client id,unavailable,login,not authorized".split(",")[second - 1]}`);
  } else if (first === CONNACK) {
    accepted = true;
    send(SUBSCRIBE, twoBytes(1) + wiring.filters.map((filter: string) => `${counted(filter)}\x00`).join(""));
    publish(ONLINE_LEAF, "1", RETAIN);
    listener();
  } else if (first === SUBACK && body.indexOf("\x80") > 1) hangUp("refused: topic");
  else if (first === SUBACK || first === PINGRESP) {
    retryMs = FIRST_RETRY_MS;
    wait(NEXT_PING, wiring.pingMs);
  } else if (accepted && first >> 1 === PUBLISH >> 1) {
    const topicBytes = body.charCodeAt(0) * 256 + second;
    if (topicBytes + 2 <= body.length)
      listener(body.substr(2, topicBytes), body.substr(2 + topicBytes), first & RETAIN);
  }
}

// Events of a socket that has been given up may still come.
function onData(this: Socket, piece: Bytes): void {
  if (this === socket && readPackets(reader, piece, wiring.mostBytes, readPacket)) hangUp("bad packet");
}

function onClose(this: Socket): void {
  if (this === socket) hangUp("closed");
}

function onDrain(): void {
  unsentBytes = 0;
}

function dial(): void {
  reader.unread = "";
  reader.skipBytes = 0;
  unsentBytes = 0;
  wait(ANSWER, wiring.answerMs);
  try {
    // biome-ignore lint/style/useNodejsImportProtocol: this is Espruino's module, not Node's.
    socket = require("net").connect(wiring.address);
    socket.on("data", onData);
    socket.on("close", onClose);
    socket.on("drain", onDrain);
    // Espruino holds this until the connection is made.
    send(
      CONNECT,
      counted("MQTT") +
        twoBytes(
          LEVEL_AND_FLAGS + (wiring.username ? HAS_USERNAME : 0) + (wiring.password ? HAS_PASSWORD : 0),
        ) +
        twoBytes(wiring.keepAliveS) +
        counted(wiring.clientId) +
        counted(wiring.ownPrefix + ONLINE_LEAF) +
        counted("0") +
        (wiring.username ? counted(wiring.username) : "") +
        (wiring.password ? counted(wiring.password) : ""),
    );
  } catch (error) {
    hangUp(error);
  }
}

/** Connects, pings or gives up, if the time for that has come. */
export function pollClient(onMessage: Listener): void {
  listener = onMessage;
  if (nowMs < dueMs) return;
  if (waitsFor === ANSWER) hangUp("no answer");
  else if (waitsFor === NEXT_PING) {
    wait(ANSWER, wiring.answerMs);
    send(PINGREQ, "");
  } else if (!WITH_WIFI || joinedWifi) dial();
  else {
    wait(ANSWER, WIFI_JOIN_MS);
    require("Wifi").connect(wiring.wifiName, wiring.wifiOptions, (error: unknown) => {
      if (socket) return;
      if (error) hangUp(`no Wi-Fi: ${error}`);
      else dial();
    });
  }
}
