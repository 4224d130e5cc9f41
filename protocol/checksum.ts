import { crc32 } from "node:zlib";
import type { Port } from "../firmware/state.ts";

/** The host's side of what a board gets from `E.CRC32`. Each character of the text is one byte. */
export const CRC: Pick<Port, "checksum"> = { checksum: (text) => crc32(Buffer.from(text, "latin1")) };
