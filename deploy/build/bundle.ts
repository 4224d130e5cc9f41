/** The firmware's files that one board needs, as one script. */
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { build, type Plugin } from "esbuild";
import * as everyPart from "../../firmware/parts.ts";
import type { AgentParts } from "../../firmware/v1/state.ts";

/** The package ships the firmware as source. */
export const FIRMWARE = join(
  dirname(createRequire(import.meta.url).resolve("sumkeep/package.json")),
  "firmware",
);

/** What the user's code calls, with its exports, to start a board that was built with it. */
export const START = "startSumkeep";

/** Sets the flags of each features.ts. One that `features` does not name stays on, as it is on the host. */
function featuresPlugin(features: Record<string, boolean>): Plugin {
  return {
    name: "features",
    setup(builder) {
      builder.onLoad({ filter: /[\\/]features\.ts$/ }, async ({ path }) => ({
        loader: "ts",
        contents: (await readFile(path, "utf8")).replace(
          /(\w+): boolean = true/g,
          (_match, flag) => `${flag} = ${features[flag] ?? true}`,
        ),
      }));
    },
  };
}

export interface Entry {
  parts: Partial<AgentParts>;
  /** The file with `prepareBoard` and `startBoard`, and the source of the latter's arguments before the parts. */
  file: string;
  leading: string[];
}

/** A line of source that imports each part under the name of its role. */
export function importOfParts(parts: Partial<AgentParts>): string {
  const names = new Map(Object.entries(everyPart).map(([name, code]): [unknown, string] => [code, name]));
  const each = Object.entries(parts).map(([role, code]) => {
    if (!names.has(code)) throw new Error(`${code.name} is missing from firmware/parts.ts.`);
    return `${names.get(code)} as ${role}`;
  });
  return `import { ${each} } from "./parts.ts";`;
}

/** The script lacks its settings and wiring, which fold.ts puts in. */
export async function bundleFirmware(start: Entry, features: Record<string, boolean>): Promise<string> {
  const call = (...rest: string[]): string => `startBoard(${[...start.leading, "parts", ...rest]});`;
  const entry = [
    importOfParts(start.parts),
    `import { prepareBoard, startBoard } from "./${start.file}";`,
    `const parts = { ${Object.keys(start.parts)} };`,
    "prepareBoard();",
    features.WITH_USER_CODE ? `${START} = (onSetpoint, onStart) => ${call("onSetpoint", "onStart")}` : call(),
  ];
  const { outputFiles } = await build({
    stdin: { contents: entry.join("\n"), resolveDir: FIRMWARE },
    bundle: true,
    write: false,
    // The one format that leaves `require` as it is.
    format: "cjs",
    external: ["net", "Storage", "Wifi", "TelnetServer"],
    tsconfigRaw: {},
    plugins: [featuresPlugin(features)],
  });
  return outputFiles[0].text;
}
