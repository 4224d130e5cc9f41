/** From bytes to text, in whichever encoding the file was saved. */

import { isUtf8 } from "node:buffer";
import { InputError } from "../input-error.ts";
import { show } from "../wording.ts";

/** UTF-32 comes first, since its little-endian mark begins like that of UTF-16. */
const MARKS: [hex: string, encoding: string][] = [
  ["fffe0000", "UTF-32LE"],
  ["0000feff", "UTF-32BE"],
  ["fffe", "UTF-16LE"],
  ["feff", "UTF-16BE"],
  ["efbbbf", "UTF-8"],
];

/** What Windows-1252 makes of other encodings: unassigned bytes, UTF-8's pairs, and runs of odd letters. */
const NOT_WESTERN = /\uFFFD|Ã[\xA1-\xBF]|â€|(?:ƒ.){2}|(?=\P{ASCII}{0,3}[¡-¿‹›†‡ˆ˜‰ìíîïðò])\P{ASCII}{4}/u;

export interface Decoded {
  text: string;
  /** Set when the encoding was a guess. */
  warning?: string;
}

/** `numbersOnly` is for a file whose words are not used, so that its code page does not matter. */
export async function decode(bytes: Buffer, file: string, numbersOnly: boolean): Promise<Decoded> {
  const head = bytes.toString("hex", 0, 4);
  const marked = MARKS.find(([hex]) => head.startsWith(hex))?.[1] ?? unmarkedUtf16(bytes);
  const plain = (marked ?? "UTF-8") === "UTF-8" && isUtf8(bytes);
  const raw = plain
    ? bytes.toString()
    : (await import("iconv-lite")).default.decode(bytes, marked ?? "windows-1252");
  const text = withoutPadding(raw);
  const advice = "Save the file as UTF-8.";

  if (text.includes("\0")) {
    throw new InputError(
      `${file} is not text. Give a scenario (JSON, YAML), a table (CSV, TSV, xlsx) or a MATPOWER case.`,
    );
  }
  if (plain || numbersOnly) return { text };
  const damage = text.search(marked ? /[\uFFFD\p{Cs}]/u : NOT_WESTERN);
  if (damage >= 0) {
    const cause = marked
      ? `this is not ${marked} text`
      : "the file mixes encodings, or uses a code page other than Windows-1252";
    throw new InputError(`${file}, line ${lineAt(text, damage)}: ${cause}. ${advice}`);
  }
  if (marked) return { text };
  const first = text.search(/\P{ASCII}/u);
  const before = /[\w-]*$/.exec(text.slice(Math.max(0, first - 20), first))?.[0];
  const after = /^[^\r\n\t,;"]*/.exec(text.slice(first, first + 20))?.[0];
  return {
    text,
    warning: `${file}, line ${lineAt(text, first)}: not UTF-8, so read as Windows-1252. If ${show(`${before}${after}`)} is wrong, save the file as UTF-8.`,
  };
}

/** Digits and punctuation have a zero high byte in UTF-16, and no other text has zero bytes. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  const sample = bytes.subarray(0, 1024);
  const zeros = [0, 0];
  for (const [at, byte] of sample.entries()) if (byte === 0) zeros[at % 2]++;
  const [even, odd] = zeros;
  if (Math.abs(even - odd) <= sample.length / 8) return undefined;
  return odd > even ? "UTF-16LE" : "UTF-16BE";
}

/** Drops byte-order marks from the start, and DOS's end-of-file mark and zero padding from the end. */
function withoutPadding(text: string): string {
  let end = text.length;
  while (text[end - 1] === "\x1a" || text[end - 1] === "\0") end--;
  return text.slice(0, end).replace(/^\uFEFF+/, "");
}

function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split(/\r\n?|\n/).length;
}
