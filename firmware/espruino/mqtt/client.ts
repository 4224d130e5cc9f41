/**
 * A board's MQTT client: QoS 0 and a clean session. At any time it has one deadline, and knows what to do then.
 * It never calls the agent: what comes waits for the next step, and what a step sends leaves in one write at its end.
 * So the stack stays low, and no frame waits for the acknowledgement of another.
 */
import type { Bytes } from "../../wire/packing.ts";
import { nowMs, readClock } from "../clock.ts";
import type { Require, Socket } from "../espruino.ts";
import { WITH_LOG, WITH_WIFI } from "../features.ts";
import type { ClientWiring } from "../wiring.ts";
import {
  BROKEN,
  CONNACK,
  feed,
  PINGREQ,
  PUBLISH,
  publishPacket,
  RETAIN,
  type Reader,
  SUBACK,
  takePacket,
  WAITING,
} from "./packets.ts";

declare const wiring: ClientWiring;
declare const require: Require;
declare function print(...values: unknown[]): void;
declare function setTimeout(ring: () => void, delayMs: number): void;

const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 16000;
const WIFI_JOIN_MS = 30000;
/** A Wi-Fi driver that has left this many joins in a row unanswered is stuck. */
const MOST_JOINS = 10;

// What the client waits for.
const RETRY = 0;
const ANSWER = 1;
const NEXT_PING = 2;

// What `readEvent` finds.
export const NOTHING = 0;
export const HANDLED = 1;
export const ACCEPTED = 2;
export const MESSAGE = 3;
export const RETAINED_MESSAGE = 4;

// The state is the module's own, since closures would cost a board a hundred variable blocks.
export const reader: Reader = { unread: "", skipBytes: 0, body: "" };
/** Of the latest message. */
export let topic = "";
export let payload = "";
export let outbox = "";
let onNews: () => void;
let socket: Socket | 0 = 0;
let accepted = false;
let joinedWifi = false;
let joins = 0;
let unsentBytes = 0;
let retryMs = FIRST_RETRY_MS;
let waitsFor = RETRY;
let dueMs = 0;
let heardMs = 0;
let sentMs = 0;

function wait(what: number, delayMs: number): void {
  waitsFor = what;
  dueMs = nowMs + delayMs;
}

function hangUp(cause: unknown): void {
  if (WITH_LOG) print("MQTT:", cause);
  if (socket) socket.clsNow = true;
  socket = 0;
  reader.unread = "";
  // An attempt that the broker did not accept may mean that the network is gone.
  if (WITH_WIFI) joinedWifi = accepted;
  accepted = false;
  wait(RETRY, retryMs);
  retryMs = Math.min(2 * retryMs, LONGEST_RETRY_MS);
}

/** Sends the outbox. What cannot be sent now is dropped. */
export function flush(): void {
  try {
    if (socket && unsentBytes < wiring.mostUnsentBytes) {
      unsentBytes += outbox.length;
      sentMs = nowMs;
      socket.write(outbox);
    }
  } catch (error) {
    hangUp(error);
  }
  outbox = "";
}

export function send(packet: Bytes): void {
  if (accepted) outbox += packet;
}

/** `retain` is RETAIN or 0. */
export function publish(to: Bytes, bytes: Bytes, retain: number): void {
  if (accepted) outbox += publishPacket(PUBLISH + retain, to, bytes);
}

/** Reads one packet, and deals with it unless it is a message. */
export function readEvent(): number {
  const first = takePacket(reader, wiring.mostBytes);
  const body = reader.body;
  const second = body.charCodeAt(1);
  reader.body = "";
  if (first === WAITING) return NOTHING;
  if (first >> 1 === PUBLISH >> 1) {
    const topicBytes = body.charCodeAt(0) * 256 + second;
    topic = body.substr(2, topicBytes);
    payload = body.substr(2 + topicBytes);
    return accepted && topicBytes + 2 <= body.length ? MESSAGE + (first & RETAIN) : HANDLED;
  }
  if (first === CONNACK && second === 0) {
    accepted = true;
    outbox += wiring.greeting;
    return ACCEPTED;
  }
  // Return codes 1 to 5 (3.2.2.3).
  if (first === CONNACK)
    hangUp(`refused: ${"version,client id,unavailable,login,not authorized".split(",")[second - 1]}`);
  else if (first === BROKEN) hangUp("bad packet");
  else if (first === SUBACK && body.indexOf("\x80", 2) > 0) hangUp("refused: topic");
  else if (accepted) {
    retryMs = FIRST_RETRY_MS;
    wait(NEXT_PING, 0);
  }
  return HANDLED;
}

// Events of a socket that has been given up may still come.
function onData(this: Socket, piece: Bytes): void {
  if (this !== socket) return;
  heardMs = nowMs;
  feed(reader, piece);
  setTimeout(onNews, 0);
}

function onClose(this: Socket): void {
  if (this !== socket) return;
  // A broker closes at once after a refusal, whose cause is yet to be read.
  if (reader.unread) onNews();
  if (socket) hangUp("closed");
}

function onDrain(): void {
  unsentBytes = 0;
}

function dial(): void {
  let failure: unknown;
  try {
    // biome-ignore lint/style/useNodejsImportProtocol: this is Espruino's module, not Node's.
    socket = require("net").connect(wiring.address);
    socket.on("data", onData);
    socket.on("close", onClose);
    socket.on("drain", onDrain);
  } catch (error) {
    failure = error;
  }
  // An ESP32 returns only now, which may be half a minute later.
  readClock(1);
  reader.skipBytes = 0;
  unsentBytes = 0;
  // Espruino holds this until the connection is made. A dial can fail with no event, so the deadline must tell.
  outbox = wiring.connect;
  if (failure) hangUp(failure);
  else wait(ANSWER, wiring.answerMs);
}

function onJoined(error: unknown): void {
  joins = 0;
  if (socket) return;
  if (error) hangUp(`no Wi-Fi: ${error}`);
  else {
    joinedWifi = true;
    wait(RETRY, 0);
  }
}

/** `step` is called soon after anything comes. */
export function startClient(step: () => void): void {
  onNews = step;
}

/**
 * Connects, pings or gives up, if the time for that has come. While packets go both ways, no ping is needed.
 * What it has to send leaves with the next step.
 */
export function pollClient(mayDial: () => boolean): void {
  if (nowMs < dueMs) return;
  if (waitsFor === ANSWER) {
    // A slow board may have the answer behind much else.
    dueMs = accepted ? heardMs + wiring.answerMs : 0;
    if (nowMs >= dueMs) hangUp("no answer");
  } else if (waitsFor === NEXT_PING) {
    dueMs = Math.min(heardMs, sentMs) + wiring.pingMs;
    if (nowMs >= dueMs) {
      wait(ANSWER, wiring.answerMs);
      outbox += PINGREQ;
    }
  } else if (!WITH_WIFI || joinedWifi) {
    if (mayDial()) dial();
  } else {
    if (joins++ >= MOST_JOINS) throw Error("Wi-Fi is stuck");
    wait(ANSWER, WIFI_JOIN_MS);
    require("Wifi").connect(wiring.wifiName, wiring.wifiOptions, onJoined);
  }
}
