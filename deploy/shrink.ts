/** Makes a script small enough for a board. Nothing here changes what it computes. */
import { transform } from "esbuild";
import { minify } from "terser";
import { eachNode, parseScript } from "./edits.ts";
import { hoistVars } from "./hoisting.ts";

/** What the user's code reads from a `Device`. */
const PUBLIC_FIELDS = ["id", "setMax", "setMin", "setCost"];

/** Shortens the fields that the script's own object literals define. */
export async function shortenFields(text: string): Promise<string> {
  const own = new Set<string>();
  eachNode(parseScript(text), (node) => {
    if (node.type === "Property" && node.key.type === "Identifier") own.add(node.key.name);
  });
  for (const name of PUBLIC_FIELDS) own.delete(name);
  return (await transform(text, { mangleProps: new RegExp(`^(${[...own].join("|")})$`) })).code;
}

/** `reserved` names globals that the script's own must not hide. */
export async function shrink(text: string, reserved: string[] = []): Promise<string> {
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
