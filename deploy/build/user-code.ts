/** The user's own file, and all that it imports, as a script that starts the board. */
import { readFileSync, statSync } from "node:fs";
import { SourceMap } from "node:module";
import { relative, resolve } from "node:path";
import { type BuildFailure, build, type Message, type Plugin, transform } from "esbuild";
import { InputError } from "../../scenario/input-error.ts";
import { languageFlaws } from "../minify/language.ts";
import { shrink } from "../minify/shrink.ts";
import { START } from "./bundle.ts";

/** What the bundler cannot write in simpler words; told so, it names the line. */
const UNSUPPORTED = [
  "destructuring",
  "default-argument",
  "array-spread",
  "rest-argument",
  "generator",
  "async-await",
];
const ADVICE = "Espruino cannot run that as Node does. Write it another way.";

/** `require("Wifi")` and the like are Espruino's own modules, which the board looks up by itself. */
const builtInModules: Plugin = {
  name: "built-in modules",
  setup(builder) {
    builder.onResolve({ filter: /^[^./]/ }, ({ kind }) =>
      kind === "require-call" ? { external: true } : undefined,
    );
  },
};

/**
 * The bundler refuses what is unsupported as it parses, also in a declaration, an overload or an abstract method.
 * So the types go first. `maps` gets, by path, the way back to the lines that were typed.
 */
function withoutTypes(maps: Map<string, SourceMap>): Plugin {
  return {
    name: "without types",
    setup(builder) {
      builder.onLoad({ filter: /\.[cm]?ts$/ }, async ({ path }) => {
        const { code, map } = await transform(readFileSync(path, "utf8"), {
          loader: "ts",
          sourcefile: relative(".", path),
          sourcemap: true,
          tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
        });
        maps.set(path, new SourceMap(JSON.parse(map)));
        return { contents: code, loader: "js" };
      });
    },
  };
}

function explain(file: string, { text, location, detail }: Message, maps: Map<string, SourceMap>): string {
  // A fault of syntax is found as the types are taken out.
  if (detail?.errors) return explain(file, detail.errors[0], new Map());
  if (!location || location.file === "<stdin>") {
    return `${file}: ${text.includes('"onSetpoint"') ? "it must export a function onSetpoint(setpoint)." : text}`;
  }
  const feature = /^Transforming (.+) to the configured/.exec(text)?.[1];
  const typed = maps.get(resolve(location.file))?.findEntry(location.line - 1, location.column);
  const line = typed && "originalLine" in typed ? typed.originalLine + 1 : location.line;
  return `${location.file}, line ${line}: ${feature ? `it uses ${feature}. ${ADVICE}` : text}`;
}

async function bundle(file: string): Promise<string> {
  const path = JSON.stringify(resolve(file));
  const maps = new Map<string, SourceMap>();
  try {
    const { outputFiles } = await build({
      stdin: {
        contents: `import { onSetpoint } from ${path}; import * as all from ${path}; ${START}(onSetpoint, all.onStart);`,
        resolveDir: process.cwd(),
      },
      bundle: true,
      write: false,
      format: "cjs",
      target: "es2015",
      supported: Object.fromEntries(UNSUPPORTED.map((feature) => [feature, false])),
      tsconfigRaw: {},
      plugins: [builtInModules, withoutTypes(maps)],
      logLevel: "silent",
    });
    return outputFiles[0].text;
  } catch (error) {
    const { errors } = error as BuildFailure;
    throw errors ? new InputError(explain(file, errors[0], maps)) : error;
  }
}

export async function bundleUserCode(file: string): Promise<string> {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile())
    throw new InputError(`--code: there is no file ${file}.`);
  const script = await bundle(file);
  // The minifier moves declarations up, and so mends early uses. Other flaws are told in the user's own words.
  const text = await shrink(`(function () {\n${script}\n})();`, [START]);
  const flaw =
    languageFlaws(script).find(({ what }) => !what.includes("declaration")) ?? languageFlaws(text)[0];
  if (flaw) throw new InputError(`${file}: it uses ${flaw.what}, in \`${flaw.text}\`. ${ADVICE}`);
  return text;
}
