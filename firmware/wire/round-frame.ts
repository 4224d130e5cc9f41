/** The usual frame: one big-endian number, with a sequence tag in its high bits and a code in its low bits. */
import type { Bytes } from "./packing.ts";

export interface FrameShape {
  frameBytes: number;
  /** 2 to the number of gradient bits. */
  codes: number;
  /** 2 to the number of sequence bits, which fill the rest of the frame. */
  tags: number;
}

export function frameOf(shape: FrameShape, tag: number, code: number): number {
  return tag * shape.codes + code;
}

export function tagOf(shape: FrameShape, frame: number): number {
  return Math.floor(frame / shape.codes);
}

export function codeOf(shape: FrameShape, frame: number): number {
  return frame - tagOf(shape, frame) * shape.codes;
}

export function frameToBytes(shape: FrameShape, frame: number): Bytes {
  // The usual sizes, at a fifth of the loop's cost to a board.
  if (shape.frameBytes === 2) return String.fromCharCode(frame >> 8, frame & 255);
  if (shape.frameBytes === 3) return String.fromCharCode(frame >> 16, (frame >> 8) & 255, frame & 255);
  let bytes = "";
  let rest = frame;
  while (bytes.length < shape.frameBytes) {
    const high = Math.floor(rest / 256);
    bytes = String.fromCharCode(rest - high * 256) + bytes;
    rest = high;
  }
  return bytes;
}

export function bytesToFrame(bytes: Bytes): number {
  let frame = 0;
  for (let i = 0; i < bytes.length; i++) frame = frame * 256 + bytes.charCodeAt(i);
  return frame;
}
