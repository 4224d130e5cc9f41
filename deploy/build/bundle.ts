/** The firmware's files that one board needs, as one script. */
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { build, type Plugin } from "esbuild";
import type { PartList } from "../../plan/firmware-parts.ts";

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
  parts: Partial<PartList>;
  /** The function that starts the board, and the source of its arguments before the parts. */
  file: string;
  name: string;
  leading: string[];
}

/** The script lacks its settings and wiring, which fold.ts puts in. */
export async function bundleFirmware(start: Entry, features: Record<string, boolean>): Promise<string> {
  const entries = Object.entries(start.parts);
  const call = (...rest: string[]): string => `${start.name}(${[...start.leading, "parts", ...rest]});`;
  const entry = [
    ...entries.map(([role, { name, file }]) => `import { ${name} as ${role} } from "./${file}";`),
    `import { ${start.name} } from "./${start.file}";`,
    `const parts = { ${entries.map(([role]) => role).join(", ")} };`,
    features.WITH_USER_CODE ? `${START} = (onSetpoint, onStart) => ${call("onSetpoint", "onStart")}` : call(),
  ];
  const { outputFiles } = await build({
    stdin: { contents: entry.join("\n"), resolveDir: FIRMWARE },
    bundle: true,
    write: false,
    // The one format that leaves `require` as it is.
    format: "cjs",
    external: ["net", "Storage", "Wifi"],
    tsconfigRaw: {},
    plugins: [featuresPlugin(features)],
  });
  return outputFiles[0].text;
}
