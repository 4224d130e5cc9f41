/** The titles of a table's columns, as people write them: "Max (A)", "max_kW", "Min. on". */

import { InputError } from "../input-error.ts";
import { list, nearest, show } from "../wording.ts";
import { isNumeric } from "./numbers.ts";

export interface Column {
  index: number;
  title: string;
  field: string;
  unit?: string;
}

/** A column that holds no field; `meant` is the absent field that it looks like. */
export interface Extra {
  index: number;
  meant?: string;
}

/** Taken only when no column has the field's own name; the earlier alias wins. */
export type Aliases = Record<string, string[] | undefined>;

/** A "min current" is not taken: a charger's is its minOn. */
export const LIMIT_ALIASES: Aliases = {
  min: ["minimum", "pmin"],
  max: ["maximum", "pmax", "maxcurrent", "maximumcurrent", "maxpower", "maximumpower"],
};

/** What people call the column that names an agent. */
export const ID_ALIASES = [
  "name",
  "device",
  "charger",
  "station",
  "server",
  "host",
  "generator",
  "chargepoint",
];

const AMOUNT_FIELDS = ["total", "min", "max", "start", "step", "minOn"];

/** Words that suggest a field without being sure enough to take. */
const HINTS: Aliases = {
  min: ["minimum", "lower", "low", "lo", "lb", "floor", "least", "limit"],
  max: ["maximum", "upper", "high", "hi", "ub", "ceiling", "cap", "limit", "rating", "rated"],
  start: ["initial", "init", "x0"],
};

const BRACKETED_UNIT = /^([^([]+)[([]([^)\]]*)[)\]]$/;
const TRAILING_UNIT = /^(.+?)(?: in |[ _/,]{1,3})([kmg]?(?:a|w|wh|va|hz)|amps?|watts?)$/i;
const MAX_TITLE_LENGTH = 100;

const nameOf = (text: string): string => text.toLowerCase().replace(/[\s_.:*#-]/g, "");

function splitTitle(title: string): { name: string; unit?: string } {
  const text = title.slice(0, MAX_TITLE_LENGTH).normalize("NFKC").replace(/\s+/g, " ");
  const [, name = text, unit] = BRACKETED_UNIT.exec(text) ?? TRAILING_UNIT.exec(text) ?? [];
  return { name: nameOf(name), unit: unit?.trim() || undefined };
}

/** A title such as "# max" or "#mac" takes its column out of use. */
function isSetAside(title: string, index: number): boolean {
  // Before the first title, # is how numpy marks the header itself.
  return index > 0 && title.startsWith("#");
}

export function findColumns(titles: string[], fields: string[], aliases: Aliases): Column[] {
  const named = titles
    .map((title, index) => ({ index, title, ...splitTitle(title) }))
    .filter(({ title, index }) => !isSetAside(title, index));
  return [...new Set(fields)].flatMap((field) => {
    const names = [nameOf(field), ...(aliases[field] ?? [])];
    // "Follow (ms)" is followMs.
    const isNamed = ({ name, unit }: (typeof named)[0], wanted?: string): boolean =>
      name === wanted || (unit === "ms" && `${name}ms` === wanted);
    const best = names.find((name) => named.some((column) => isNamed(column, name)));
    return named
      .filter((column) => isNamed(column, best))
      .map(({ index, title, unit }) => ({ index, title, unit, field }));
  });
}

export function refuseRepeats(columns: Column[], place: string): void {
  for (const each of columns) {
    const first = columns.find(({ field }) => field === each.field) ?? each;
    if (first !== each) {
      throw new InputError(
        `${place}: columns ${first.index + 1} (${show(first.title)}) and ${each.index + 1} (${show(each.title)}) both give ${each.field}. Keep one.`,
      );
    }
  }
}

export function extrasOf(titles: string[], used: (Column | undefined)[], absent: string[]): Extra[] {
  return [...titles.keys()]
    .filter((index) => !used.some((each) => each?.index === index) && !isSetAside(titles[index], index))
    .map((index) => ({ index, meant: absent.find((field) => resembles(titles[index], field)) }));
}

/** Refuses a number under a title that looks like a field's, which would else be left out unseen. */
export function refuseSlip({ meant }: Extra, title: string, text: string, place: string, row: number): void {
  // Also with a unit after it, as in 32 A.
  if (!meant || !isNumeric(text.replace(/ ?[a-z%]{1,4}$/i, ""))) return;
  const orMinOn =
    meant === "min" ? ' Or "minOn", the least at which a device runs that can also be off?' : "";
  throw new InputError(
    `${place}: unknown column ${show(title)}, with a number in row ${row}. Did you mean "${meant}"?${orMinOn} If not, name it ${show(`#${title}`)} to leave it out.`,
  );
}

export function notUsed(name: string, titles: string[], indices: Set<number>): string[] {
  const names = [...indices].map((index) => (titles[index] ? show(titles[index]) : `column ${index + 1}`));
  return names.length > 0 ? [`${name}: these columns are not used: ${list(names, "and")}.`] : [];
}

function resembles(title: string, field: string): boolean {
  const words = title
    .slice(0, MAX_TITLE_LENGTH)
    .replace(/[([].*/, "")
    .split(/[^\p{L}\d]+|(?<=\p{Ll})(?=\p{Lu})/u)
    .map((word) => word.toLowerCase());
  if (field.length === 1) return words.includes(field);
  const hints = HINTS[field] ?? [];
  const spellings = [field, ...hints.filter((hint) => hint.startsWith(field))];
  return [...words, words.join("")].some(
    (word) => hints.includes(word) || word.endsWith(field) || nearest(word, spellings) !== undefined,
  );
}

export function sharedUnit(columns: Column[], place: string): string | undefined {
  const [first, ...others] = columns.filter(({ field, unit }) => unit && AMOUNT_FIELDS.includes(field));
  const other = others.find(({ unit }) => unit !== first.unit);
  if (!other) return first?.unit;
  throw new InputError(
    `${place}: ${show(first.title)} and ${show(other.title)} have different units. Give both in the total's unit.`,
  );
}
