/** Makes a script small enough for a board. Nothing here changes what it computes. */

import type { Program } from "acorn";
import { transform } from "esbuild";
import { type MinifyOptions, minify } from "terser";
import { toArrows } from "./arrows.ts";
import { withoutFloats } from "./declarations.ts";
import { parseScript } from "./edits.ts";
import { hoistVars } from "./hoisting.ts";
import { FIRMWARE_MEMBERS, ownFieldsOf } from "./language.ts";
import { foldLists, joinFirstValues, unwrapCalls } from "./leftovers.ts";
import { lighten, type Profile, quicken } from "./speed.ts";

/** The fields that the user's code reads or writes; see firmware/espruino/device.ts. */
export const PUBLIC_FIELDS = "id min setMax setMin setCost a b capacity workload occupied".split(" ");

/** Shortens the fields that the script's own object literals define. */
export async function shortenFields(text: string): Promise<string> {
  const own = ownFieldsOf(text);
  for (const name of [...PUBLIC_FIELDS, ...FIRMWARE_MEMBERS]) own.delete(name);
  return (await transform(text, { mangleProps: new RegExp(`^(${[...own].join("|")})$`) })).code;
}

// Espruino does not hoist, so functions are moved to the top. It is slow to run a function expression.
const COMPRESS = {
  hoist_funs: true,
  pure_getters: true,
  keep_fargs: false,
  inline: false,
  reduce_funcs: false,
};

async function minified(source: string | Program, options: MinifyOptions): Promise<string> {
  const parse = { spidermonkey: typeof source !== "string" } as MinifyOptions["parse"];
  const all = { ecma: 2015, toplevel: true, parse, format: { ascii_only: true }, ...options } as const;
  return (await minify(source as string, all)).code as string;
}

/** The user's code. `reserved` names globals that the script's own must not hide. */
export async function shrink(text: string, reserved: string[]): Promise<string> {
  return hoistVars(await minified(text, { compress: { ...COMPRESS, passes: 2 }, mangle: { reserved } }));
}

/** The firmware, made quick as well. */
export async function shrinkFirmware(text: string, profile: Profile, reserved: string[]): Promise<string> {
  const plain = {
    ...COMPRESS,
    passes: 3,
    sequences: false,
    collapse_vars: false,
    if_return: false,
    join_vars: false,
  };
  const alive = parseScript(await minified(text, { compress: plain, mangle: false }));
  quicken(alive, profile);
  foldLists(alive);
  const compact = parseScript(
    withoutFloats(await minified(alive, { compress: { ...COMPRESS, passes: 2 }, mangle: false })),
  );
  lighten(compact, profile, PUBLIC_FIELDS);
  toArrows(compact);
  unwrapCalls(compact);
  joinFirstValues(compact);
  return hoistVars(await minified(compact, { compress: false, mangle: { reserved: ["E", ...reserved] } }));
}
