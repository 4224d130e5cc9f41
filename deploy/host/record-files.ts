/** A Node agent's flash slots, as files. */
import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readFileSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import type { Bytes } from "../../firmware/wire/packing.ts";

function slotPath(folder: string, slot: number): string {
  return join(folder, `record${slot}`);
}

function sync(path: string, flags: string, bytes?: Bytes): void {
  const file = openSync(path, flags);
  try {
    if (bytes !== undefined) writeFileSync(file, bytes, "latin1");
    fsyncSync(file);
  } finally {
    closeSync(file);
  }
}

/** Only a file that is absent counts as empty: one that cannot be read may hold the newer record. */
export function readSlot(folder: string, slot: number): Bytes | undefined {
  mkdirSync(folder, { recursive: true });
  const path = slotPath(folder, slot);
  return existsSync(path) ? readFileSync(path, "latin1") : undefined;
}

export function readSlots(folder: string): (Bytes | undefined)[] {
  return [readSlot(folder, 0), readSlot(folder, 1)];
}

/** In place: a torn write fails its checksum, and the other slot holds the record before it. */
export function writeSlot(folder: string, slot: number, record: Bytes): void {
  const path = slotPath(folder, slot);
  const isNew = !existsSync(path);
  sync(path, "w", record);
  if (readFileSync(path, "latin1") !== record) throw new Error(`${path} does not hold what was written`);
  // Windows cannot open a folder.
  if (isNew && process.platform !== "win32") sync(folder, "r");
}

/** For a scripted fault: flips one bit of the record that was written last, if there is any. */
export function flipNewestBit(folder: string): void {
  const paths = [0, 1].map((slot) => slotPath(folder, slot)).filter(existsSync);
  const [newest] = paths.sort((a, b) => statSync(b).mtimeMs - statSync(a).mtimeMs);
  if (!newest) return;
  const bytes = readFileSync(newest);
  bytes[bytes.length >> 1] ^= 1;
  writeFileSync(newest, bytes);
}
