/** An ε as users give it: a distance, or a percentage of the total. */

import Big from "big.js";
import * as z from "zod";
import { DECIMAL } from "../decimal.ts";
import { InputError } from "../input-error.ts";
import type { Amount, Locate } from "../scenario.ts";
import { positive } from "./fields.ts";

const PERCENT = /\s*%\s*$/;

const isPercentage = (value: unknown): value is string =>
  typeof value === "string" && PERCENT.test(value) && positive.safeParse(value.replace(PERCENT, "")).success;

/** A percentage stays text until the total is known. */
export const epsilon: z.ZodType<number | string> = z
  .unknown()
  .transform((input, context) => {
    const distance = isPercentage(input) ? input : positive.safeParse(input).data;
    if (distance !== undefined) return distance;
    context.issues.push({
      code: "custom",
      input,
      message: "must be above 0: a number such as 0.05, or a part of the total such as 1%",
    });
    return z.NEVER;
  })
  .meta({
    type: ["number", "string"],
    exclusiveMinimum: 0,
    pattern: DECIMAL.source.replace(/\$$/, "( *%)?$"),
  });

/** `place` names the field or the flag. */
export function distanceOf(given: number | string, total: Amount, place: string): number {
  if (typeof given === "number") return given;
  const distance = new Big(Number(given.replace(PERCENT, ""))).times(total).times("0.01").abs().toNumber();
  if (distance > 0 && distance < Infinity) return distance;
  throw new InputError(
    `${place}: ${given} of the total (${total}) is ${distance}. Give epsilon as a distance, such as 0.05.`,
  );
}

export function withDistance<Written extends { epsilon?: number | string; total: Amount }>(
  written: Written,
  locate: Locate,
): Omit<Written, "epsilon"> & { epsilon?: number } {
  const { epsilon: given, total } = written;
  const distance = given === undefined ? {} : { epsilon: distanceOf(given, total, locate(["epsilon"])) };
  return { ...(written as Omit<Written, "epsilon">), ...distance };
}
