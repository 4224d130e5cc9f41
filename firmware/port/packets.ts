/** MQTT 3.1.1 packets, as far as a client at QoS 0 needs them. Section numbers are the OASIS standard's. */
import type { Bytes } from "../packing.ts";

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

/**
 * A function that takes a stream in pieces of any size, and calls `onPacket` for each whole packet. A body
 * longer than `mostBytes` is skipped as it passes, so it takes no memory and does not end the connection:
 * one that is retained would come again at every reconnect. The function returns true if the stream is broken.
 */
export function packetReader(
  mostBytes: number,
  onPacket: (first: number, body: Bytes) => void,
): (piece: Bytes) => boolean {
  let unread = "";
  let skipBytes = 0;
  return (piece: Bytes): boolean => {
    unread += piece.substr(skipBytes);
    skipBytes = Math.max(0, skipBytes - piece.length);
    for (;;) {
      let at = 1;
      let length = 0;
      let byte = 128;
      for (; byte > 127; at++) {
        if (at > 4 || at >= unread.length) return at > 4;
        byte = unread.charCodeAt(at);
        length += (byte & 127) << (7 * at - 7);
      }
      const missing = at + length - unread.length;
      if (length > mostBytes) skipBytes = Math.max(0, missing);
      else if (missing > 0) return false;
      else onPacket(unread.charCodeAt(0), unread.substr(at, length));
      unread = unread.substr(at + length);
    }
  };
}
