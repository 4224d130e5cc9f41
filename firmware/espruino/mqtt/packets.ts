/** MQTT 3.1.1 packets, as far as a client at QoS 0 needs them. Section numbers are the OASIS standard's. */
import type { Bytes } from "../../wire/packing.ts";

// First bytes (2.2).
export const CONNECT = 16;
export const CONNACK = 32;
export const PUBLISH = 48;
export const RETAIN = 1;
export const SUBSCRIBE = 130;
export const SUBACK = 144;
export const PINGREQ = 192;
export const PINGRESP = 208;

export function twoBytes(value: number): Bytes {
  return String.fromCharCode(value >> 8, value & 255);
}

/** Text, or a will or password, behind its length (1.5.3). */
export function counted(bytes: Bytes): Bytes {
  return twoBytes(bytes.length) + bytes;
}

/** The length goes seven bits to a byte, lowest first (2.2.3). */
export function packetOf(first: number, body: Bytes): Bytes {
  let head = String.fromCharCode(first);
  let rest = body.length;
  for (; rest > 127; rest >>= 7) head += String.fromCharCode((rest & 127) | 128);
  return head + String.fromCharCode(rest) + body;
}

export interface Reader {
  unread: Bytes;
  /** What is still to come of a packet that is being skipped. */
  skipBytes: number;
}

/**
 * Takes a stream in pieces of any size, calls `onPacket` for each whole packet, and returns true if the stream
 * is broken. A body longer than `mostBytes` is skipped as it passes, so it takes no memory and does not end the
 * connection: one that is retained would come again at every reconnect.
 */
export function readPackets(
  reader: Reader,
  piece: Bytes,
  mostBytes: number,
  onPacket: (first: number, body: Bytes) => void,
): boolean {
  reader.unread += piece.substr(reader.skipBytes);
  reader.skipBytes = Math.max(0, reader.skipBytes - piece.length);
  for (;;) {
    const unread = reader.unread;
    let at = 1;
    let length = 0;
    for (let byte = 128; byte > 127; at++) {
      if (at > 4 || at >= unread.length) return at > 4;
      byte = unread.charCodeAt(at);
      length += (byte & 127) << (7 * at - 7);
    }
    const missing = at + length - unread.length;
    if (length > mostBytes) reader.skipBytes = Math.max(0, missing);
    else if (missing > 0) return false;
    else onPacket(unread.charCodeAt(0), unread.substr(at, length));
    reader.unread = unread.substr(at + length);
  }
}
