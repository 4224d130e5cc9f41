/** A board's MQTT client: QoS 0, a clean session, and one timer that always knows what should happen next. */
import type { Bytes } from "../packing.ts";
import { createAlarm } from "./alarm.ts";
import type { Require, Socket } from "./espruino.ts";
import { WITH_WIFI } from "./features.ts";
import {
  CONNACK,
  CONNECT,
  counted,
  PINGREQ,
  PINGRESP,
  PUBLISH,
  packetOf,
  packetReader,
  RETAIN,
  SUBACK,
  SUBSCRIBE,
  twoBytes,
} from "./packets.ts";
import { type BoardWiring, ONLINE_LEAF } from "./wiring.ts";

declare const require: Require;
declare function print(...values: unknown[]): void;

/** `leaf` follows the board's own prefix. `retain` is RETAIN or 0. What cannot be sent now is dropped. */
export type Publish = (leaf: string | number, payload: Bytes, retain: number) => void;

const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 16000;
const WIFI_JOIN_MS = 30000;

// CONNECT's flags (3.1.2.3): a clean session and a retained will; a password; a user name.
const ALWAYS = 2 + 4 + 32;
const HAS_PASSWORD = 64;
const HAS_USERNAME = 128;

export function startClient(
  wiring: BoardWiring,
  onConnect: () => void,
  onMessage: (topic: string, payload: Bytes, retained: number) => void,
): Publish {
  const alarm = createAlarm();
  let socket: Socket | undefined;
  let accepted = false;
  let unsentBytes = 0;
  let retryMs = FIRST_RETRY_MS;
  let joinedWifi = false;

  function hangUp(cause: unknown): void {
    print("MQTT:", cause);
    if (socket) socket.clsNow = true;
    socket = undefined;
    // An attempt that the broker did not accept may mean that the network is gone.
    if (WITH_WIFI) joinedWifi = accepted;
    accepted = false;
    alarm(retryMs, connect);
    retryMs = Math.min(2 * retryMs, LONGEST_RETRY_MS);
  }

  function expectAnswer(): void {
    alarm(wiring.answerMs, () => hangUp("no answer"));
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

  function publish(leaf: string | number, payload: Bytes, retain: number): void {
    if (accepted) send(PUBLISH + retain, counted(wiring.ownPrefix + leaf) + payload);
  }

  function readPacket(first: number, body: Bytes): void {
    const second = body.charCodeAt(1);
    if (!socket) return;
    if (first === CONNACK && second) {
      // Return codes 1 to 5 (3.2.2.3).
      hangUp(`refused: ${"version,client id,unavailable,login,not authorized".split(",")[second - 1]}`);
    } else if (first === CONNACK || first === PINGRESP) {
      alarm(wiring.pingMs, () => {
        expectAnswer();
        send(PINGREQ, "");
      });
      if (first === CONNACK) {
        accepted = true;
        send(
          SUBSCRIBE,
          twoBytes(1) + wiring.filters.map((filter: string) => `${counted(filter)}\x00`).join(""),
        );
        publish(ONLINE_LEAF, "1", RETAIN);
        onConnect();
      }
    } else if (first === SUBACK) {
      if (body.indexOf("\x80") > 1) hangUp("refused: topic");
      else retryMs = FIRST_RETRY_MS;
    } else if (accepted && first >> 1 === PUBLISH >> 1) {
      const topicBytes = body.charCodeAt(0) * 256 + second;
      if (topicBytes + 2 <= body.length)
        onMessage(body.substr(2, topicBytes), body.substr(2 + topicBytes), first & RETAIN);
    }
  }

  function dial(): void {
    const read = packetReader(wiring.mostBytes, readPacket);
    unsentBytes = 0;
    expectAnswer();
    try {
      // biome-ignore lint/style/useNodejsImportProtocol: this is Espruino's module, not Node's.
      const opened: Socket = require("net").connect(wiring.address, () => {
        if (opened !== socket) return;
        send(
          CONNECT,
          counted("MQTT") +
            twoBytes(
              4 * 256 + ALWAYS + (wiring.username ? HAS_USERNAME : 0) + (wiring.password ? HAS_PASSWORD : 0),
            ) +
            twoBytes(wiring.keepAliveS) +
            counted(wiring.clientId) +
            counted(wiring.ownPrefix + ONLINE_LEAF) +
            counted("0") +
            (wiring.username ? counted(wiring.username) : "") +
            (wiring.password ? counted(wiring.password) : ""),
        );
      });
      socket = opened;
      opened.on("data", (piece: Bytes) => opened === socket && read(piece) && hangUp("bad packet"));
      opened.on("close", () => opened === socket && hangUp("closed"));
      opened.on("drain", () => {
        unsentBytes = 0;
      });
    } catch (error) {
      hangUp(error);
    }
  }

  function connect(): void {
    if (!WITH_WIFI || joinedWifi) dial();
    else {
      alarm(WIFI_JOIN_MS, () => hangUp("no Wi-Fi"));
      require("Wifi").connect(wiring.wifiName, wiring.wifiOptions, (error: unknown) => {
        if (socket) return;
        if (error) hangUp(`no Wi-Fi: ${error}`);
        else dial();
      });
    }
  }

  // From a timer, so that the program has finished loading, and the device has its first setpoint.
  alarm(0, connect);
  return publish;
}
