/** What a device says that it can take. */
import { DECIMAL, toAmount } from "../../../scenario/decimal.ts";
import { keysOf } from "../../../scenario/reading-path.ts";
import type { Amount, Demand } from "../../../scenario/scenario.ts";

const WORDS = new Map([
  ["true", true],
  ["on", true],
  ["false", false],
  ["off", false],
]);

function parsed(payload: string): unknown {
  try {
    return JSON.parse(payload);
  } catch {
    return payload;
  }
}

/** The text of the number, word or truth value that the path leads to. */
function textAt(payload: string, path: string | undefined): string | undefined {
  let value = parsed(payload);
  for (const key of keysOf(path)) {
    const isField = typeof value === "object" && value !== null && Object.keys(value).includes(key);
    value = isField ? (value as Record<string, unknown>)[key] : undefined;
  }
  return ["string", "number", "boolean"].includes(typeof value) ? String(value).trim() : undefined;
}

/** An amount, true for the planned max, false for idle, or undefined for a payload that makes no sense. */
export function readDemand({ path, flag, map }: Demand, payload: string): Amount | boolean | undefined {
  const text = textAt(payload, path);
  if (text === undefined) return undefined;
  if (map) return Object.hasOwn(map, text) ? map[text] : undefined;
  if (!DECIMAL.test(text)) return WORDS.get(text.toLowerCase());
  if (flag) return Number(text) !== 0;
  return Number(text) < 0 ? undefined : toAmount(text);
}
