/** MQTT 3.1.1 packets, as far as a client at QoS 0 needs them. Section numbers are the OASIS standard's. */
import type { Bytes } from "../../wire/packing.ts";

// First bytes (2.2).
export const CONNACK = 32;
export const PUBLISH = 48;
export const RETAIN = 1;
export const SUBACK = 144;
export const PINGREQ = "\xc0\x00";

/** The length goes seven bits to a byte, lowest first (2.2.3), and the topic behind its own (1.5.3). */
export function publishPacket(first: number, topic: Bytes, payload: Bytes): Bytes {
  let head = String.fromCharCode(first);
  let rest = 2 + topic.length + payload.length;
  for (; rest > 127; rest >>= 7) head += String.fromCharCode((rest & 127) | 128);
  return head + String.fromCharCode(rest, topic.length >> 8, topic.length & 255) + topic + payload;
}

export interface Reader {
  /** It starts where a packet does. */
  unread: Bytes;
  /** What is still to come of a packet that is being skipped. */
  skipBytes: number;
  /** Of the packet that was last taken. */
  body: Bytes;
}

/** In place of a first byte: no whole packet is there yet; one was too long; the stream makes no sense. */
export const WAITING = -1;
export const SKIPPED = -2;
export const BROKEN = -3;

/** Takes a stream in pieces of any size. */
export function feed(reader: Reader, piece: Bytes): void {
  if (reader.skipBytes) {
    reader.unread += piece.substr(reader.skipBytes);
    reader.skipBytes = Math.max(0, reader.skipBytes - piece.length);
  } else reader.unread += piece;
}

/**
 * Returns the next packet's first byte. A body longer than `mostBytes` is skipped as it passes, so it takes no memory
 * and does not end the connection: one that is retained would come again at every reconnect.
 */
export function takePacket(reader: Reader, mostBytes: number): number {
  const unread = reader.unread;
  let at = 1;
  let length = 0;
  for (let byte = 128; byte > 127; at++) {
    if (at > 4 || at >= unread.length) return at > 4 ? BROKEN : WAITING;
    byte = unread.charCodeAt(at);
    length += (byte & 127) << (7 * at - 7);
  }
  reader.skipBytes = length > mostBytes ? Math.max(0, at + length - unread.length) : 0;
  if (length <= mostBytes && at + length > unread.length) return WAITING;
  reader.unread = unread.substr(at + length);
  reader.body = unread.substr(at, length);
  return length > mostBytes ? SKIPPED : unread.charCodeAt(0);
}
