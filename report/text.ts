/** Users' text, made safe to show and measured in a terminal's columns. */

export interface Cells<Cell = string> {
  header: string[];
  rows: Cell[][];
  /** Stands for the rows that are left out. */
  rest?: string;
}

/** Controls, line breaks, halves of a pair, what XML forbids, and marks that reorder the rest of a line. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}\ufffe\uffff]/gu;
/** East Asian wide and full-width blocks, and emoji. */
const WIDE =
  /[\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\ua960-\ua97f\uac00-\ud7a3\uf900-\ufaff\ufe10-\ufe19\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}]|\p{Emoji_Presentation}|\p{Emoji}\ufe0f/u;
const NO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}]/gu;
/** Latin, Greek, punctuation and the signs of maths. Text of these alone is spared the segmenter's slow start. */
const NEVER_JOINED = /^[ -~\u00a0-\u02ff\u0370-\u03ff\u2010-\u2027\u2070-\u209f\u2190-\u22ff]*$/;

/** Spells out each character that a terminal would obey, as JSON does. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

let segmenter: Intl.Segmenter | undefined;

function graphemesOf(text: string): string[] {
  if (NEVER_JOINED.test(text)) return [...text];
  segmenter ??= new Intl.Segmenter("en");
  return Array.from(segmenter.segment(text), ({ segment }) => segment);
}

const columnsOf = (grapheme: string): number =>
  WIDE.test(grapheme) ? 2 : [...grapheme.replace(NO_WIDTH, "")].length;

export function widthOf(text: string): number {
  return graphemesOf(text).reduce((sum, grapheme) => sum + columnsOf(grapheme), 0);
}

/** Printable, and at most `columns` wide. The middle goes, since long ids tend to differ at their ends. */
export function shortened(text: string, columns: number): string {
  const reach = 16 * columns;
  const whole = printable(text.length > 2 * reach ? `${text.slice(0, reach)}…${text.slice(-reach)}` : text);
  if (widthOf(whole) <= columns) return whole;
  const fitting = (graphemes: string[], room: number): string[] => {
    let used = 0;
    return graphemes.filter((grapheme) => {
      used += columnsOf(grapheme);
      return used <= room;
    });
  };
  const head = fitting(graphemesOf(whole), Math.floor(columns / 2)).join("");
  const tail = fitting(graphemesOf(whole).reverse(), columns - 1 - widthOf(head));
  return `${head}…${tail.reverse().join("")}`;
}
