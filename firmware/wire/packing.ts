/**
 * Lists of integers as bytes, for status frames, reports, commands and stored records. Bytes are held as
 * a string of characters 0 to 255, which is what Espruino's sockets and Storage use, and costs it least.
 */

export type Bytes = string;

/** The first field of everything that is packed. */
export const FORMAT = 1;

/** The mixing step of Jenkins's one-at-a-time hash, over the first `length` bytes, as four bytes. */
function checksum(bytes: Bytes, length: number): Bytes {
  let hash = 1;
  for (let i = 0; i < length; i++) {
    hash = (hash + bytes.charCodeAt(i)) | 0;
    hash = (hash + (hash << 10)) | 0;
    hash ^= hash >>> 6;
  }
  return String.fromCharCode((hash >>> 24) & 255, (hash >>> 16) & 255, (hash >>> 8) & 255, hash & 255);
}

/** Each field as a zigzag varint, then a checksum. Fields lie within ±2^52. */
export function pack(fields: number[]): Bytes {
  let bytes = "";
  for (const field of fields) {
    let rest = field < 0 ? -2 * field - 1 : 2 * field;
    while (rest > 127) {
      const high = Math.floor(rest / 128);
      bytes += String.fromCharCode(rest - high * 128 + 128);
      rest = high;
    }
    bytes += String.fromCharCode(rest);
  }
  return bytes + checksum(bytes, bytes.length);
}

/** The fields, or an empty list if the bytes are damaged. */
export function unpack(bytes: Bytes): number[] {
  const length = bytes.length - 4;
  const fields: number[] = [];
  if (length < 1 || bytes.substr(length) !== checksum(bytes, length)) return fields;
  let value = 0;
  let weight = 1;
  for (let i = 0; i < length; i++) {
    const byte = bytes.charCodeAt(i);
    value += (byte & 127) * weight;
    weight *= 128;
    if (byte < 128) {
      if (!(value < 9007199254740992)) return [];
      const half = Math.floor(value / 2);
      fields.push(value > 2 * half ? -half - 1 : half);
      value = 0;
      weight = 1;
    }
  }
  return weight > 1 ? [] : fields;
}
