/** How large an input may be. docs/files.md states the same figures. */

import { InputError } from "./input-error.ts";

const MIB = 1 << 20;

export const MAX_FILE_BYTES = 256 * MIB;
/** The YAML and xlsx parsers hold a whole tree, many times the size of its text. */
export const MAX_YAML_BYTES = 4 * MIB;
export const MAX_XLSX_UNPACKED_BYTES = 64 * MIB;
export const MAX_XLSX_CELLS = 10_000_000;
export const MAX_NESTING = 32;
export const MAX_AGENTS = 1_000_000;
export const MAX_EVENT_ROWS = 1_000_000;
export const MAX_LINKS = 4_000_000;
export const MAX_ID_LENGTH = 200;
/** On each side of an amount's decimal point. */
export const MAX_AMOUNT_DIGITS = 40;
/** Rows searched for a table's header. */
export const MAX_HEADER_ROW = 100;

export function tooLarge(file: string, limitBytes: number, advice = ""): InputError {
  return new InputError(`${file} is larger than the limit of ${limitBytes / MIB} MiB. ${advice}`.trim());
}

export function tooMany(place: string, things: string, limit: number): InputError {
  return new InputError(
    `${place}: there are more ${things} than the limit of ${limit.toLocaleString("en")}.`,
  );
}

export function tooDeep(place: string): InputError {
  return tooMany(place, "levels of nesting", MAX_NESTING);
}
