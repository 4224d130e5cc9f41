/** The kinds of value that the schema is built from. Each number may also be written as text. */

import * as z from "zod";
import { DECIMAL, toAmount } from "../decimal.ts";
import { MAX_AMOUNT_DIGITS, MAX_ID_LENGTH } from "../size-limits.ts";

const NUMBER_OR_ITS_TEXT = { type: ["number", "string"], pattern: DECIMAL.source };

function textToNumber(value: unknown): unknown {
  return typeof value === "string" && DECIMAL.test(value.trim()) ? Number(value) : value;
}

function numberToText(value: unknown): unknown {
  return typeof value === "number" || typeof value === "bigint" ? String(value) : value;
}

/** A finite float, with the bounds of `checked`. */
export function real(checked: z.ZodNumber = z.number()): z.ZodType<number> {
  return z.preprocess(textToNumber, checked).meta(NUMBER_OR_ITS_TEXT);
}

export const positive = real(z.number().positive());

export const count = real(z.number().int().min(0));

/** Over 24 days. A timer cannot hold more. */
const LONGEST_MS = 2 ** 31 - 1;

export const durationMs = (least: number): z.ZodType<number> =>
  real(z.number().int().min(least).max(LONGEST_MS));

/** An exact decimal. */
export const amount: z.ZodType<string> = z
  .unknown()
  .transform((input, context) => {
    const text = numberToText(input);
    const isNumber = typeof text === "string" && DECIMAL.test(text.trim());
    const exact = isNumber ? toAmount(text.trim()) : undefined;
    if (exact !== undefined) return exact;
    const message = `must have at most ${MAX_AMOUNT_DIGITS} digits on each side of the point`;
    context.issues.push(
      isNumber ? { code: "custom", input, message } : { code: "invalid_type", expected: "number", input },
    );
    return z.NEVER;
  })
  .meta(NUMBER_OR_ITS_TEXT);

/** One line of text; a number stands for its spelling. */
export const label: z.ZodType<string> = z
  .preprocess(
    numberToText,
    z
      .string()
      .max(MAX_ID_LENGTH)
      .refine((text) => text.trim() !== "", "must have some text")
      .refine((text) => !/[\p{Cc}\p{Cs}]/u.test(text), "must be one line without control characters"),
  )
  .meta({ type: ["string", "number"] });
