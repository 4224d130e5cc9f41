/** Makes a script small enough for a board. Nothing here changes what it computes. */
import { transform } from "esbuild";
import { minify } from "terser";
import { hoistVars } from "./hoisting.ts";
import { FIRMWARE_MEMBERS, ownFieldsOf } from "./language.ts";

/** The fields that the user's code reads or writes; see firmware/espruino/device.ts. */
export const PUBLIC_FIELDS = "id min setMax setMin setCost a b capacity workload occupied".split(" ");

/** Shortens the fields that the script's own object literals define. */
export async function shortenFields(text: string): Promise<string> {
  const own = ownFieldsOf(text);
  for (const name of [...PUBLIC_FIELDS, ...FIRMWARE_MEMBERS]) own.delete(name);
  return (await transform(text, { mangleProps: new RegExp(`^(${[...own].join("|")})$`) })).code;
}

/** `reserved` names globals that the script's own must not hide. */
export async function shrink(text: string, reserved: string[]): Promise<string> {
  const { code } = await minify(text, {
    ecma: 2015,
    toplevel: true,
    // Espruino does not hoist, so functions are moved to the top.
    compress: { passes: 3, hoist_funs: true, pure_getters: true, keep_fargs: false },
    mangle: { reserved: ["E", ...reserved] },
    format: { ascii_only: true },
  });
  return hoistVars(code as string);
}
