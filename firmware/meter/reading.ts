/**
 * From a payload to a number. A payload has one character for each of its bytes.
 *
 * Neither `JSON.parse` nor `parseFloat` will do. Espruino's read "1,5" as 1 and "010" as 8, give other floats than
 * Node's, loop once for each unit of an exponent, and recurse without a limit. This scan keeps no tree, and reads
 * digits as integers, so every platform comes to the same number.
 */

/** These bound the time and the RAM that one payload can take. */
export const MOST_PAYLOAD_BYTES = 2048;
const MOST_DEPTH = 16;
const MOST_NUMBER_BYTES = 64;

/** A number this large has 15 digits. */
const FULL = 1e14;

/** The key of an object's item until its own has been read. */
const NO_KEY = -1;

/** digits·10^exponent */
export interface Decimal {
  digits: number;
  exponent: number;
}

/**
 * The text of the JSON value that `keys` lead to, without its quotes; with no keys, of the whole payload.
 * It is "{}" for an object or a list, and empty if there is no such value or the payload is broken.
 */
export function textAt(payload: string, keys: string[]): string {
  if (payload.length > MOST_PAYLOAD_BYTES) return "";
  // The payload is read as the first item of a list.
  const text = `${payload},`;
  const wanted = ["0"].concat(keys).join('"');
  /** The present item's index or key, and those of the lists and objects around it. */
  let key: string | number = 0;
  const outer: (string | number)[] = [];
  let token = "";
  let found = "";
  for (let at = 0; at < text.length; at++) {
    let start = at;
    while (!',:"{}[] \n\r\t'.includes(text[at])) at++;
    const mark = text[at];
    if (mark === '"') {
      if (at > start++) return "";
      // A quote ends the string unless an odd number of backslashes stands before it.
      for (let before = at; (at - before) % 2 === 0; ) {
        at = text.indexOf('"', at + 1);
        if (at < 0) return "";
        for (before = at - 1; text[before] === "\\"; ) before--;
      }
    }
    if (at > start) {
      if (token) return "";
      token = text.substr(start, at - start);
    }
    if (mark === ":") {
      if (key !== NO_KEY) return "";
      key = token;
      token = "";
    } else if (mark === "{" || mark === "[") {
      if (token || outer.push(key) > MOST_DEPTH) return "";
      key = mark === "[" ? 0 : NO_KEY;
    } else if (mark > '"') {
      // A value without a key is what a decimal comma leaves, as in {"amps":1,5}.
      if (token && key === NO_KEY) return "";
      if (outer.length === keys.length && outer.concat([key]).join('"') === wanted) found = token;
      token = mark === "," ? "" : "{}";
      if (token) key = outer.pop() as string | number;
      else key = typeof key === "number" && key >= 0 ? key + 1 : NO_KEY;
      if (key === undefined) return "";
    }
  }
  return key === 1 && !outer.length ? found : "";
}

/** Reads 12, -0.5, +.5, 007 or 1.6e1. For any other text, the digits are NaN. */
export function decimalOf(text: string): Decimal {
  let at = 0;
  let exponent = 0;
  /** A sign and digits. Before the exponent they may have a point, which `exponent` then makes up for. */
  function signed(isExponent: boolean): number {
    const sign = text[at] === "-" ? -1 : 1;
    if (sign < 0 || text[at] === "+") at++;
    let value = NaN;
    let step = 0;
    for (; at < MOST_NUMBER_BYTES; at++) {
      const digit = text.charCodeAt(at) - 48;
      if (digit >= 0 && digit < 10) {
        // A digit that a float cannot hold is dropped, and only its place counts.
        if (value >= FULL) exponent++;
        else value = (value || 0) * 10 + digit;
        exponent -= step;
      } else if (digit === -2 && !step && !isExponent) step = 1;
      else break;
    }
    return sign * value;
  }
  let digits = signed(false);
  if (text[at] === "e" || text[at] === "E") {
    at++;
    const power = signed(true);
    exponent += power;
    // A power of NaN spoils the digits too.
    digits += 0 * power;
  }
  if (at < text.length) digits = NaN;
  // Zeros at the end would cost a product its exactness.
  for (; digits && digits % 10 === 0; exponent++) digits /= 10;
  return { digits, exponent };
}
