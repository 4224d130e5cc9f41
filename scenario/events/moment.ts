/** One cell of a column of times: a time of day, or a date with or without one. */

export const HOUR_MS = 3_600_000;
export const DAY_MS = 24 * HOUR_MS;

export interface Moment {
  /** Since midnight. Without a date it may be a day or more, as in 25:30. */
  clockMs: number;
  /** The date's midnight if its day comes first, and if its month does. They differ only for one like 01/02/2024. */
  midnightMs?: [dayFirst: number | undefined, monthFirst: number | undefined];
  /** How far the clock is ahead of UTC. */
  zoneMs?: number;
}

const MONTHS = "january february march april may june july august september october november december".split(
  " ",
);

/** Hours ahead of UTC. A name such as CST has other meanings too, but only the step to its summer time counts. */
const ZONES: Record<string, number | undefined> = {
  ...{ z: 0, utc: 0, gmt: 0, bst: 1, wet: 0, west: 1, cet: 1, cest: 2, mez: 1, mesz: 2, eet: 2, eest: 3 },
  ...{ est: -5, edt: -4, cst: -6, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7 },
  ...{ ist: 5.5, jst: 9, aest: 10, aedt: 11, nzst: 12, nzdt: 13 },
};

const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;
const DAY = String.raw`(?<day>\d\d?)(?:st|nd|rd|th|\.)?`;
const MONTH = String.raw`(?<month>[a-z]{3,9})\.?`;
const YEAR = String.raw`(?<year>\d{4}|\d\d)`;

/** Each is followed by the end, or by the time. With dots the day comes first everywhere. */
const DATES = [
  String.raw`(?<year>\d{4})[-/.年] ?(?<month>\d\d?)[-/.月] ?(?<day>\d\d?)[.日]?`,
  String.raw`(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)`,
  String.raw`(?<day>\d\d?)\. ?(?<month>\d\d?)\. ?${YEAR}`,
  String.raw`(?<one>\d\d?)[-/](?<other>\d\d?)[-/]${YEAR}`,
  `${DAY}[-/ ]${MONTH},?[-/ ]${YEAR}`,
  `${MONTH}[-/ ]${DAY},?[-/ ]${YEAR}`,
].map((date) => new RegExp(`^${date}(?:$|(?:t|_|,? (?:at )?)(?<time>.+)$)`));

const AFTER_CLOCK = String.raw`(?: ?(?<half>[ap])\.? ?m\.?| ?(?:uhr|h))?(?: ?(?<zone>[a-z]{1,4})?(?:(?<sign>[+-])(?<ahead>\d\d?)(?::?(?<more>[0-5]\d))?)?)`;
const FRACTION = String.raw`(?:[.,](?<fraction>\d+))?`;

const CLOCKS = [
  String.raw`(?<hour>\d{1,4})(?::| ?h ?)(?<minute>[0-5]\d)(?::(?<second>[0-5]\d)${FRACTION})?`,
  String.raw`(?<hour>\d\d?)(?= ?[ap]\.? ?m| ?uhr)`,
  String.raw`(?<hour>\d\d?)\.(?<minute>[0-5]\d)(?:\.(?<second>[0-5]\d)${FRACTION})?`,
  String.raw`(?<hour>\d\d)(?<minute>[0-5]\d)(?:(?<second>[0-5]\d)${FRACTION})?`,
].map((clock) => new RegExp(`^${clock}${AFTER_CLOCK}$`));

function partsOf(text: string, patterns: RegExp[]): Record<string, string | undefined> | undefined {
  return patterns.find((pattern) => pattern.test(text))?.exec(text)?.groups;
}

function midnightOf(year = "", month = "", day = ""): number | undefined {
  const index = /\d/.test(month) ? Number(month) - 1 : MONTHS.findIndex((name) => name.startsWith(month));
  // As POSIX reads a year of two digits.
  const century = year.length > 2 ? 0 : Number(year) < 69 ? 2000 : 1900;
  const date = new Date(Date.UTC(century + Number(year), index, Number(day)));
  return date.getUTCMonth() === index && date.getUTCDate() === Number(day) ? date.getTime() : undefined;
}

function clockOf(text: string): Moment | undefined {
  const parts = partsOf(text, CLOCKS);
  if (!parts) return undefined;
  const { minute = 0, second = 0, fraction = 0, half, zone, sign, ahead = 0, more = 0 } = parts;
  const typed = Number(parts.hour);
  const named = zone === undefined ? 0 : ZONES[zone];
  if ((half && typed > 12) || named === undefined || Number(ahead) > 14) return undefined;
  const hour = half ? (typed % 12) + (half === "p" ? 12 : 0) : typed;
  const clockMs =
    hour * HOUR_MS + Number(minute) * 60_000 + Math.round(1000 * Number(`${second}.${fraction}`));
  const hours = named + (sign === "-" ? -1 : 1) * (Number(ahead) + Number(more) / 60);
  return { clockMs, zoneMs: zone || sign ? Math.round(hours * HOUR_MS) : undefined };
}

/** Undefined for text that is no time, and for a day that no calendar has. */
export function momentOf(cell: string): Moment | undefined {
  const text = cell
    .normalize("NFKC")
    .toLowerCase()
    .replace(/\s+/g, " ")
    .replace("\u2212", "-")
    .replace(WEEKDAY, "");
  const date = partsOf(text, DATES);
  if (!date) return clockOf(text);
  const { year, month, day, one, other, time } = date;
  const clock = time === undefined ? { clockMs: 0 } : clockOf(time);
  const midnightMs: Moment["midnightMs"] = [
    midnightOf(year, month ?? other, day ?? one),
    midnightOf(year, month ?? one, day ?? other),
  ];
  const isReal = clock && clock.clockMs <= DAY_MS && midnightMs.some((ms) => ms !== undefined);
  return isReal ? { ...clock, midnightMs } : undefined;
}
