/** A caller without a type checker gets an error for a misspelled option, and errors name options, not flags. */
import type { z } from "zod";
import { InputError } from "../scenario/input-error.ts";
import { pathText } from "../scenario/wording.ts";

export function checkOptions(schema: z.ZodType, options: unknown): void {
  const issue = schema.safeParse(options).error?.issues[0];
  if (issue) throw new InputError(`${pathText(["options", ...(issue.path as string[])])}: ${issue.message}.`);
}

export function withOptionNames(text: string): string {
  return text.replace(
    /(?<=^|\s)--(?:scenario-)?(version|events|total|epsilon|q|bits|seed|rounds|broker|ca|state)\b/g,
    "options.$1",
  );
}

export function rethrow(error: unknown): never {
  throw error instanceof InputError ? new InputError(withOptionNames(error.message)) : error;
}
