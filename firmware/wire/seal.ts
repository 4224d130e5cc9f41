/**
 * Everything but a round frame is JSON, and then the CRC-32 of a key and that JSON. A board does both natively.
 * The key is never sent: it is the plan's id, and on a link also the session's tokens.
 */

import type { Fields, Port } from "../state.ts";
import type { Bytes } from "./packing.ts";

/** Espruino prints an integer in full only up to 15 digits. */
export const MOST_FIELD = 999999999999999;

type Checksums = Pick<Port, "checksum">;

function withChecksum(port: Checksums, key: string | number, text: string): Bytes {
  const sum = port.checksum(key + text);
  return text + String.fromCharCode((sum >> 24) & 255, (sum >> 16) & 255, (sum >> 8) & 255, sum & 255);
}

export function seal(port: Checksums, key: string | number, fields: Fields): Bytes {
  return withChecksum(port, key, JSON.stringify(fields));
}

/** Undefined if the bytes are damaged, or were sealed under another key. */
export function unseal(port: Checksums, key: string | number, bytes: Bytes): number[] | undefined {
  const text = bytes.substr(0, bytes.length - 4);
  return text && withChecksum(port, key, text) === bytes ? JSON.parse(text) : undefined;
}
